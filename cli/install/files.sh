#!/bin/sh
# Usage: files.sh install|uninstall
# The one list of what is installed. install.mk passes the folders in the environment.
set -eu
umask 022
action=$1

# Usage: put MODE PATH COMMAND...
# What the command prints becomes the file. A running program keeps its old copy.
put() {
    mode=$1 path=$DESTDIR$2
    shift 2
    rm -f "$path"
    [ "$action" = install ] || return 0
    mkdir -p "$(dirname "$path")"
    "$@" >"$path"
    chmod "$mode" "$path"
}

put_link() {
    rm -f "$DESTDIR$2"
    [ "$action" != install ] || ln -s "$1" "$DESTDIR$2"
}

pkg_config() {
    sed -e 's|^\([a-z]*dir\)='"$PREFIX"'/|\1=${prefix}/|' -e '/^[a-z]*=/s/ /\\ /g' <<END
prefix=$PREFIX
libdir=$LIBDIR
includedir=$INCLUDEDIR

Name: pressnet
Description: Steady and timed hydraulics of pressurised water networks
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lpressnet
Libs.private: $STATIC_LIBS
END
}

program=$BUILD/pressnet
put 755 "$BINDIR/pressnet" cat "$program"
put 644 "$INCLUDEDIR/pressnet.h" cat core/pressnet.h
put 644 "$LIBDIR/libpressnet.a" cat "$BUILD/libpressnet.a"
put 644 "$LIBDIR/libpressnet-no-metis.a" cat "$BUILD/libpressnet-no-metis.a"
put 644 "$LIBDIR/libpressnet.so.$VERSION" cat "$BUILD/libpressnet.so"
put_link "libpressnet.so.$VERSION" "$LIBDIR/$SONAME"
put_link "$SONAME" "$LIBDIR/libpressnet.so"
put 644 "$LIBDIR/pkgconfig/pressnet.pc" pkg_config
put 644 "$DATADIR/man/man1/pressnet.1" "$program" manual
put 644 "$DATADIR/bash-completion/completions/pressnet" "$program" completion bash
put 644 "$DATADIR/${ZSH_FOLDER:-zsh/site-functions}/_pressnet" "$program" completion zsh
put 644 "$DATADIR/fish/vendor_completions.d/pressnet.fish" "$program" completion fish
for file in $(find nets docs -path 'nets/*' -type f -o -name '*.schema.json'); do
    put 644 "$DATADIR/pressnet/${file#docs/}" cat "$file"
done
for file in $(find *.md docs -type f ! -name '*.schema.json'); do
    put 644 "$DATADIR/doc/pressnet/$file" cat "$file"
done

if [ "$action" = uninstall ]; then
    for folder in "$DESTDIR$DATADIR/pressnet" "$DESTDIR$DATADIR/doc/pressnet"; do
        [ ! -d "$folder" ] || find "$folder" -depth -type d -empty -delete
    done
fi
if [ -z "$DESTDIR" ]; then
    # Only where the loader looks is there a cache to bring up to date.
    if [ "$(id -u)" -eq 0 ] && ldconfig -N -X -v 2>/dev/null | grep -q "^$LIBDIR:"; then ldconfig; fi
    [ "$action" != install ] || echo "Installed $BINDIR/pressnet; examples are in $DATADIR/pressnet/nets"
fi
