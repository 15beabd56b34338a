#!/bin/sh
# Build BUILD/pressnet_VERSION_ARCHITECTURE.deb. install.mk passes the settings in the environment.
set -eu
umask 022
if ! command -v dpkg-shlibdeps >/dev/null; then
    echo 'make deb needs dpkg-dev; on Debian: apt-get install dpkg-dev' >&2
    exit 1
fi

work=$BUILD/deb
root=$work/debian/pressnet
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
architecture=$(dpkg --print-architecture)
package=$BUILD/pressnet_${VERSION}_$architecture.deb
[ -n "$MAINTAINER" ] || MAINTAINER=$(git log -1 --format='%an <%ae>' 2>/dev/null) ||
    MAINTAINER='pressnet <root@localhost>'

rm -rf "$work"
DESTDIR=$root PREFIX=/usr BINDIR=/usr/bin LIBDIR=$libdir INCLUDEDIR=/usr/include DATADIR=/usr/share \
    ZSH_FOLDER=zsh/vendor-completions sh cli/install/files.sh install
strip --strip-unneeded "$root/usr/bin/pressnet" "$root$libdir/libpressnet.so.$VERSION"
strip --strip-debug --enable-deterministic-archives "$root$libdir"/libpressnet*.a
gzip -9n "$root/usr/share/man/man1/pressnet.1"
cat >"$root/usr/share/doc/pressnet/copyright" <<END
pressnet has not chosen a licence of its own.

The program and the library are linked with UMFPACK, which is under the GNU General Public
License, version 2 or later (/usr/share/common-licenses/GPL-2). Its terms apply to whoever passes
this package on. The program may also hold code from the rest of SuiteSparse, libyaml, libcsv,
minizip, zlib and expat, whose terms are in the copyright files of their -dev packages.
END

mkdir "$root/DEBIAN"
echo "libpressnet ${SONAME##*.} pressnet (>= $VERSION)" >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

printf 'Source: pressnet\n\nPackage: pressnet\nArchitecture: any\n' >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 debian/pressnet/usr/bin/pressnet \
    "debian/pressnet$libdir/libpressnet.so.$VERSION")
built_using=$(dpkg-query -W -f '${source:Package} (= ${source:Version}), ' \
    libsuitesparse-dev libyaml-dev libcsv-dev libminizip-dev zlib1g-dev libexpat1-dev)
[ "$STATIC" != 0 ] || built_using=

sed '/: $/d' >"$root/DEBIAN/control" <<END
Package: pressnet
Version: $VERSION
Architecture: $architecture
Maintainer: $MAINTAINER
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Suggests: libsuitesparse-dev, libyaml-dev, libcsv-dev, libminizip-dev, zlib1g-dev, libexpat1-dev
Built-Using: ${built_using%, }
Section: science
Priority: optional
Description: solver for pressurised water networks
 pressnet finds the flows and pressures in networks of pipes, pumps, valves
 and tanks, read from YAML or EPANET INP files. It runs them over time, checks
 pumping stations, compares friction laws and sweeps fire flows and outages.
 .
 This package holds the command, the C library and example networks.
END
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "Built $package"
