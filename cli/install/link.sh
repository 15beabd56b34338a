#!/bin/sh
# Usage: link.sh CC FLAGS... LIBRARIES...
# Link with the static archives of SuiteSparse and the file readers if that works, and otherwise as
# given. The shared UMFPACK loads LAPACK, gfortran and OpenMP, which costs each run 4 ms.

archives='-lumfpack -lcholmod -lamd -lcolamd -lccolamd -lcamd -lsuitesparseconfig -lyaml -lcsv'
archives="$archives -lminizip -lexpat -lz"

# Usage: link_static METIS CC FLAGS... LIBRARIES...
link_static() {
    metis=$1
    shift
    for word; do
        shift
        case " $archives " in *" $word "*) ;; *) set -- "$@" "$word" ;; esac
    done
    "$@" -Wl,-Bstatic $archives -Wl,-Bdynamic,--as-needed $metis -lblas -llapack -lgomp -lm 2>/dev/null
}

# SuiteSparse 5 needs the system's METIS, which Debian gives no plain name; later ones hold their own.
link_static -l:libmetis.so.5 "$@" || link_static '' "$@" || exec "$@"
