#!/bin/sh
# Usage: deps.sh [DEBIAN-PACKAGE...]
# Install what building and testing need, and any further packages named. The network is used only
# if something is missing.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    printf '#include <%s.h>\n' umfpack amd yaml csv minizip/unzip expat setjmp stdarg stddef stdint \
        cmocka |
        ${CC:-cc} ${CPPFLAGS-} ${SUITESPARSE_CFLAGS:--I/usr/include/suitesparse} -E - >/dev/null 2>&1 &&
        [ $# -eq 0 ] && exit
    cat >&2 <<END
Install a C compiler and the development files of SuiteSparse, libyaml, libcsv, minizip, zlib,
expat and cmocka, then run make again. On Fedora, for example:
    dnf install gcc suitesparse-devel libyaml-devel libcsv-devel minizip-ng-compat-devel \\
        zlib-devel expat-devel libcmocka-devel
If umfpack.h is not in /usr/include/suitesparse, add SUITESPARSE_CFLAGS=-IFOLDER.
${1+Also needed, by their Debian names: $*}
END
    exit 1
fi

missing=
for package in gcc libc6-dev libsuitesparse-dev libyaml-dev libcsv-dev libminizip-dev zlib1g-dev \
    libexpat1-dev libcmocka-dev "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
    as_root=sudo
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get update && apt-get install$missing" >&2
        exit 1
    fi
fi
echo "Installing$missing"
# One unreachable source fails the update, but need not stop the install.
$as_root apt-get -qq update || true
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -o DPkg::Lock::Timeout=120 install --no-install-recommends $missing
