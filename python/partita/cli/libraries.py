"""Where the package keeps its C libraries. rust/capi/build.sh lays them out."""

from dataclasses import dataclass
from pathlib import Path

import click

from partita.cli.options import Command

__all__: list[str] = []

_PREFIX = Path(__file__).absolute().parent.parent / "_native"


def prefix() -> Path:
    if not (_PREFIX / "lib" / "libpartita.so").exists():
        raise click.ClickException(
            "this installation has no C libraries. They are built on Linux, with a C compiler."
        )
    return _PREFIX


@dataclass(frozen=True)
class Variant:
    """One of the builds of METIS, which programs cannot mix."""

    version: str
    index_bits: str
    real_bits: str = "32"

    def __post_init__(self) -> None:
        if (self.index_bits, self.real_bits) == ("32", "64"):
            raise click.UsageError("--real-bits 64 needs --index-bits 64.")

    @property
    def name(self) -> str:
        reals = "-double" if self.real_bits == "64" else ""
        return f"metis-{self.version}-{self.index_bits}{reals}"

    @property
    def libdir(self) -> Path:
        return self._within("lib")

    @property
    def includedir(self) -> Path:
        return self._within("include")

    @property
    def preload(self) -> Path:
        return prefix() / "lib" / "partita" / "preload" / f"libpartita-{self.name}.so"

    def _within(self, folder: str) -> Path:
        main = prefix() / folder
        return main if self == Variant("5.1", "32") else main / "partita" / self.name


def chooses_variant(command: Command) -> Command:
    version = click.option(
        "--metis",
        "version",
        type=click.Choice(["5.1", "5.2"]),
        default="5.1",
        help="The METIS that the program is built for. 5.2 numbers its options differently.",
    )
    index_bits = click.option(
        "--index-bits",
        type=click.Choice(["32", "64"]),
        default="32",
        help="The width of that METIS's idx_t.",
    )
    real_bits = click.option(
        "--real-bits",
        type=click.Choice(["32", "64"]),
        default="32",
        help="The width of its real_t. 64 needs --index-bits 64.",
    )
    return version(index_bits(real_bits(command)))
