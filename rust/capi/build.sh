#!/bin/sh
# Builds the C libraries, and lays them out with their headers in FOLDER/lib and FOLDER/include.
#
#     rust/capi/build.sh FOLDER [CARGO OPTIONS]      The options are --release by default.
#
# Rust is compiled once, into an archive. Each library is a quick link of that archive, which keeps
# only the code that its exports reach.
set -eu

[ $# -ge 1 ] || { echo "usage: $0 FOLDER [CARGO OPTIONS]" >&2; exit 2; }
[ "$(uname -s)" = Linux ] || { echo "Partita's C libraries need Linux." >&2; exit 1; }
folder=$1
shift
[ $# -ge 1 ] || set -- --release
here=$(cd "$(dirname "$0")" && pwd)
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$here/../../Cargo.toml")
# The subfolder of lib and include for the usual libmetis. `make install` may move it aside.
METIS_FOLDER=${METIS_FOLDER-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Naming both packages gives their dependencies the features that the Python extension asks for, so
# the two share one compiled core. Asking for an example leaves the extension itself unbuilt.
${CARGO:-cargo} build --manifest-path "$here/Cargo.toml" -p partita-capi -p partita-python \
    --example archive --message-format=json-render-diagnostics "$@" >"$work/messages"
archive=$(sed -n 's/.*"\([^"]*libarchive\.a\)".*/\1/p' "$work/messages")

# link FILE EXPORTS PREFIX: the archive has each function of the list EXPORTS as PREFIX and its name.
link() {
    awk -v prefix="$3" '/^[^#]/ {
        print "-Wl,--undefined=" prefix $1
        for (i = 1; i <= NF; i++) if ($i != prefix $1) print "-Wl,--defsym=" $i "=" prefix $1
    }' "$here/exports/$2" >"$work/names"
    awk 'BEGIN { print "{" }
        /^[^#]/ { if (!count++) print "global:"; for (i = 1; i <= NF; i++) print $i ";" }
        END { print "local: *; };" }' "$here/exports/$2" >"$work/visible"
    mkdir -p "$(dirname "$1")"
    # A running program may have the old file mapped.
    rm -f "$1"
    # nodelete: a call's threads may still be on their way out when the program calls dlclose.
    ${CC:-cc} -shared -o "$1" -Wl,-soname,"$(basename "$1")" "@$work/names" "$archive" \
        -Wl,--version-script="$work/visible",--gc-sections,--no-undefined,--as-needed \
        -Wl,-z,nodelete,-z,relro,-z,now,-z,noexecstack ${STRIP_FLAG--s} ${LDFLAGS-} \
        -lpthread -ldl -lm -lrt -lutil
}

# fill TEMPLATE FILE [SED OPTIONS]
fill() {
    template=$here/$1 file=$2
    shift 2
    mkdir -p "$(dirname "$file")"
    sed -e "s|@VERSION@|$version|" -e "s|@METIS_FOLDER@|$METIS_FOLDER|" "$@" "$template" >"$file"
}

# describe NAME LIBRARY SUBFOLDER: the library's file for pkg-config.
describe() {
    fill packaging/library.pc "$folder/lib/pkgconfig/$1.pc" \
        -e "s|@NAME@|$1|" -e "s|@LIBRARY@|$2|" -e "s|@FOLDER@|$3|"
}

# metis MINOR BITS NAME SUBFOLDER: the stand-in for METIS 5.MINOR with indices of that many bits.
# BITS is 64-double where real_t has 64 bits too.
metis() {
    prefix=$(echo "partita_metis_5$1_$2_" | tr - _)
    case $2 in *-double) real_bits=64 ;; *) real_bits=32 ;; esac
    link "$folder/lib$4/libmetis.so.5" metis.txt "$prefix"
    ln -sf libmetis.so.5 "$folder/lib$4/libmetis.so"
    # `partita run` preloads this one. Under METIS's own soname, it would keep the real one out.
    link "$folder/lib/partita/preload/libpartita-metis-5.$1-$2.so" metis.txt "$prefix"
    describe "$3" metis "$4"
    fill include/metis.h "$folder/include$4/metis.h" \
        -e "s/^#define METIS_VER_MINOR .*/#define METIS_VER_MINOR $1/" \
        -e "s/^#define IDXTYPEWIDTH .*/#define IDXTYPEWIDTH ${2%-double}/" \
        -e "s/^#define REALTYPEWIDTH .*/#define REALTYPEWIDTH $real_bits/"
}

link "$folder/lib/libpartita.so" partita.txt ""
describe partita partita ""
fill include/partita.h "$folder/include/partita.h"
fill include/partita.f90 "$folder/include/partita.f90"
for name in PartitaConfig.cmake PartitaConfigVersion.cmake; do
    fill "packaging/$name" "$folder/lib/cmake/Partita/$name"
done

metis 1 32 partita-metis "$METIS_FOLDER"
metis 1 64 partita-metis-5.1-64 /partita/metis-5.1-64
metis 2 32 partita-metis-5.2-32 /partita/metis-5.2-32
metis 2 64 partita-metis-5.2-64 /partita/metis-5.2-64
metis 1 64-double partita-metis-5.1-64-double /partita/metis-5.1-64-double
metis 2 64-double partita-metis-5.2-64-double /partita/metis-5.2-64-double
