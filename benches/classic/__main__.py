"""Prints the experiments of both papers as Markdown: `python -m benches.classic [SECTION ...]`."""

from __future__ import annotations

import argparse
from pathlib import Path

from benches.classic import hendrickson_leland, kernighan_lin

GRAPHS = Path(__file__).resolve().parents[3] / "shared" / "graphs"
SECTIONS = (*hendrickson_leland.SECTIONS, "kernighan-lin")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.classic", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--graphs", type=Path, default=GRAPHS, help="the folder of the meshes")
    parser.add_argument(
        "--seeds", type=int, default=5, help="for Hendrickson and Leland's random methods"
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    try:
        for name in arguments.sections or SECTIONS:
            if name == "kernighan-lin":
                kernighan_lin.main(arguments.graphs)
            else:
                hendrickson_leland.SECTIONS[name](arguments.graphs, arguments.seeds)
    except FileNotFoundError as error:
        parser.exit(1, f"{error}; name the folder of the meshes with --graphs\n")


if __name__ == "__main__":
    main()
