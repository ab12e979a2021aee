#!/bin/sh
# `make install`: builds the C libraries, and copies them into $DESTDIR$PREFIX. It needs no Python.
# The arguments go to Cargo.
set -eu

target=${DESTDIR-}${PREFIX:?PREFIX must name the folder to install into}
case $target in "~"/*) target=$HOME${target#"~"} ;; esac
staged=$(mktemp -d)
trap 'rm -rf "$staged"' EXIT

is_partitas() { grep -qsi partita "$1"; }

# Whether a libmetis in PREFIX/lib would overwrite another, or be loaded in its place.
would_displace_metis() {
    for file in "$target"/lib*/libmetis.* "$target"/lib/*-linux-*/libmetis.* \
        "$target/include/metis.h"; do
        if { [ -e "$file" ] || [ -L "$file" ]; } && ! is_partitas "$file"; then return 0; fi
    done
    if is_partitas "$target/lib/libmetis.so.5"; then return 1; fi
    # Every program's loader looks in these.
    case $(realpath -m -- "$PREFIX") in / | /usr | /usr/local) return 0 ;; esac
    return 1
}

METIS_FOLDER=
if [ "${REPLACE_METIS-}" != 1 ] && would_displace_metis; then
    METIS_FOLDER=/partita/metis-5.1-32
fi
export METIS_FOLDER

umask 022
sh "$(dirname "$0")/../build.sh" "$staged" "$@"
# Only `partita run` uses these, and it comes with the Python package.
rm -r "$staged/lib/partita/preload"
for folder in include lib; do
    mkdir -p -- "$target/$folder"
    # An old file is unlinked first, since a program may have it mapped, or it may be a link.
    cp -RP --remove-destination -- "$staged/$folder"/* "$target/$folder/"
done

echo "Installed Partita's C libraries in $target."
if [ -n "$METIS_FOLDER" ]; then
    echo "libmetis is in $target/lib$METIS_FOLDER, so that it displaces no other METIS."
    echo "With REPLACE_METIS=1 it goes into $target/lib."
fi
