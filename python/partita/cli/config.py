"""`partita config`"""

import os
import shlex

import click

from partita.cli.libraries import Variant, chooses_variant, prefix

__all__: list[str] = []


@click.command(short_help="Say where the C libraries and headers are.")
@click.option("--libdir", is_flag=True, help="The folder of libmetis.so.5 and libpartita.so.")
@click.option("--includedir", is_flag=True, help="The folder of the headers and of partita.f90.")
@click.option("--cflags", is_flag=True, help="The flags for the compiler.")
@click.option("--libs", is_flag=True, help="The flags that link libpartita. Add -lmetis for METIS.")
@click.option("--cmakedir", is_flag=True, help="The folder for CMake's Partita_DIR.")
@click.option("--pkgconfigdir", is_flag=True, help="The folder for PKG_CONFIG_PATH.")
@chooses_variant
def config(*, version: str, index_bits: str, real_bits: str, **asked: bool) -> None:
    """Print the folders and flags for building a program with Partita, a line for each option.

    Another variant of METIS has folders of its own, with only libmetis and metis.h in them.
    """
    if not any(asked.values()):
        raise click.UsageError("Say what to print, such as --libdir, or --cflags --libs.")
    variant, lib = Variant(version, index_bits, real_bits), prefix() / "lib"
    # The variant's folder comes first, since the main one has a METIS too.
    includes = dict.fromkeys([variant.includedir, prefix() / "include"])
    libdirs = dict.fromkeys([variant.libdir, lib])
    search = [flag for each in libdirs for flag in (f"-L{each}", f"-Wl,-rpath,{each}")]
    answers = {
        "libdir": str(variant.libdir),
        "includedir": str(variant.includedir),
        "cflags": _flags([f"-I{each}" for each in includes]),
        "libs": _flags([*search, "-lpartita"]),
        "cmakedir": str(lib / "cmake" / "Partita"),
        "pkgconfigdir": str(lib / "pkgconfig"),
    }
    for name, is_asked in asked.items():
        if is_asked:
            click.echo(os.fsencode(answers[name]))


def _flags(words: list[str]) -> str:
    """Quoted only where a shell would split or expand them, so that `$(...)` takes the others."""
    return " ".join(word if _is_plain(word) else shlex.quote(word) for word in words)


def _is_plain(word: str) -> bool:
    return all(not each.isascii() or shlex.quote(each) == each for each in word)
