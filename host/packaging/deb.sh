#!/usr/bin/env bash
# Packs what is built into build/dotclk_VERSION_ARCHITECTURE.deb. Run by make, which sets VERSION
# and SONAME. Whoever builds the package is its maintainer: DEBFULLNAME and DEBEMAIL say who.
set -euo pipefail
umask 022

readonly WORK=build/deb
readonly TREE=$WORK/debian/dotclk
architecture=$(dpkg --print-architecture)
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

rm -rf $WORK
DESTDIR=$TREE PREFIX=/usr LIBDIR=$libdir host/packaging/install.sh install software bitstreams \
    >/dev/null
strip --strip-unneeded $TREE/usr/bin/dotclk "$TREE$libdir/$SONAME"
gzip -9n $TREE/usr/share/man/man1/dotclk.1

mkdir $TREE/DEBIAN
echo "libdotclk ${SONAME##*.} dotclk (>= $VERSION)" >$TREE/DEBIAN/shlibs
echo "activate-noawait ldconfig" >$TREE/DEBIAN/triggers
(cd $TREE && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

# dpkg-shlibdeps runs only beside a source package's control file.
printf 'Source: dotclk\n\nPackage: dotclk\nArchitecture: any\n' >$WORK/debian/control
depends=$(cd $WORK && dpkg-shlibdeps -O debian/dotclk/usr/bin/dotclk "debian/dotclk$libdir/$SONAME")

cat >$TREE/DEBIAN/control <<END
Package: dotclk
Version: $VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-$(id -un)} <${DEBEMAIL:-$(id -un)@localhost}>
Installed-Size: $(du -sk $TREE/usr | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: fpga-icestorm | openfpgaloader (>= 0.10)
Suggests: bash-completion, ftdi-eeprom
Section: electronics
Priority: optional
Description: light an LCD panel from a PC, and check display waveforms
 dotclk drives RGB, 8080 and SPI panels through a small FPGA board, from a
 text profile that holds the datasheet's table. It also judges a simulated
 or captured waveform against that table.
 .
 The package holds the program, its C library and the boards' bitstreams.
END
dpkg-deb --root-owner-group --build $TREE "build/dotclk_${VERSION}_$architecture.deb"
