"""Installs each package into an empty environment, and runs the README's first example there.

On Linux it also builds the example in C, and runs a program that calls METIS.

    python .ci/packages.py               the wheel, the sdist, and the last commit through git
    python .ci/packages.py dist/*.whl    packages that are already built

The environments are of the Python that runs this script, and lie outside the checkout.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tarfile
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# A path of four vertices, whose only balanced cut of one edge is in the middle.
PATH_GRAPH = "4 3\n2\n1 3\n2 4\n3\n"
# Besides the tracked sources, which must all be there.
WHEEL_EXTRAS = [
    r"partita/_core\.(abi3\.so|pyd)",
    r"partita-[^/]+\.dist-info/METADATA",
    r"partita-[^/]+\.dist-info/licenses/LICENSE",
]
SDIST_SOURCES = ["python", "rust", ":!rust/microbench", "Cargo.lock", "Cargo.toml", "LICENSE"]
SDIST_SOURCES += ["Makefile", "README.md", "pyproject.toml"]
HAS_LIBRARIES = sys.platform == "linux"
VARIANTS = ["metis-5.1-64", "metis-5.2-32", "metis-5.2-64"]
VARIANTS += ["metis-5.1-64-double", "metis-5.2-64-double"]
CALLS_METIS = """
#include <metis.h>
int main(void) {
    idx_t n = 4, one = 1, k = 2, cut = 0, parts[4];
    idx_t offsets[] = {0, 1, 3, 5, 6}, neighbors[] = {1, 0, 2, 1, 3, 2};
    METIS_PartGraphKway(&n, &one, offsets, neighbors, 0, 0, 0, &k, 0, 0, 0, &cut, parts);
    return cut != 1;
}
"""


def run(*command: str | Path, folder: Path) -> str:
    # PYTHONPATH could bring the checkout in.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}failed: {' '.join(map(str, command))}")
    return done.stdout


def new_environment(folder: Path) -> Path:
    """Returns the folder of its commands."""
    venv.create(folder / "venv", with_pip=True, symlinks=os.name != "nt")
    return folder / "venv" / ("Scripts" if os.name == "nt" else "bin")


def build(folder: Path) -> list[Path]:
    python = new_environment(folder) / "python"
    run(python, "-m", "pip", "install", "build", folder=folder)
    run(python, "-m", "build", "--wheel", "--sdist", "--outdir", "dist", ROOT, folder=folder)
    return sorted((folder / "dist").iterdir())


def tracked(*paths: str) -> set[str]:
    return set(run("git", "ls-files", *paths, folder=ROOT).splitlines())


def library_files() -> set[str]:
    names = ["include/partita.h", "include/partita.f90", "lib/libpartita.so"]
    names += [f"lib/cmake/Partita/PartitaConfig{each}.cmake" for each in ("", "Version")]
    names += [f"lib/partita/preload/libpartita-{each}.so" for each in ["metis-5.1-32", *VARIANTS]]
    names += [f"lib/pkgconfig/partita-{each}.pc" for each in ["metis", *VARIANTS]]
    names += ["lib/pkgconfig/partita.pc"]
    for folder in ["", *(f"/partita/{each}" for each in VARIANTS)]:
        names += [f"include{folder}/metis.h", f"lib{folder}/libmetis.so"]
        names += [f"lib{folder}/libmetis.so.5"]
    return {f"partita/_native/{name}" for name in names}


def check_contents(package: Path) -> None:
    if package.suffix == ".whl":
        with zipfile.ZipFile(package) as wheel:
            found = set(wheel.namelist())
        sources = {name.removeprefix("python/") for name in tracked("python")}
        sources |= library_files() if HAS_LIBRARIES else set()
        extras, optional = WHEEL_EXTRAS, r"partita-[^/]+\.dist-info/.*"
    else:
        with tarfile.open(package) as sdist:
            found = {member.name.partition("/")[2] for member in sdist if member.isfile()}
        sources = tracked(*SDIST_SOURCES)
        extras, optional = [], "PKG-INFO"
    missing = sorted(sources - found)
    missing += [each for each in extras if not any(re.fullmatch(each, name) for name in found)]
    known = re.compile("|".join([*extras, optional]))
    stray = sorted(name for name in found - sources if not known.fullmatch(name))
    if missing or stray:
        sys.exit(f"{package.name}: missing {missing}, stray {stray}")


def first_example() -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    block = re.search(r"^```python\n(.*?)^```$", readme, re.MULTILINE | re.DOTALL)
    if block is None:
        sys.exit("README.md has no Python example")
    return block[1]


def check_libraries(partita: Path, folder: Path) -> None:
    flags = shlex.split(run(partita, "config", "--cflags", "--libs", folder=folder))
    run("cc", ROOT / "examples" / "c" / "grid.c", *flags, "-o", "grid", folder=folder)
    print(run(folder / "grid", folder=folder), end="")
    (folder / "path.c").write_text(CALLS_METIS)
    run("cc", "path.c", *flags, "-lmetis", "-o", "path", folder=folder)
    run(folder / "path", folder=folder)
    run(partita, "run", "--", folder / "path", folder=folder)


def check_install(requirement: str | Path) -> None:
    with tempfile.TemporaryDirectory(prefix="partita-") as name:
        folder = Path(name)
        commands = new_environment(folder)
        run(commands / "python", "-m", "pip", "install", requirement, folder=folder)
        (folder / "example.py").write_text(first_example(), encoding="utf-8")
        print(run(commands / "python", "-W", "error", "example.py", folder=folder), end="")
        (folder / "path.graph").write_text(PATH_GRAPH)
        run(commands / "partita", "partition", "path.graph", "2", folder=folder)
        labels = (folder / "path.graph.part.2").read_text().split()
        if labels not in (list("0011"), list("1100")):
            sys.exit(f"the command split a path into {labels}")
        if HAS_LIBRARIES:
            check_libraries(commands / "partita", folder)
    print(f"ok on Python {sys.version.split()[0]}: {requirement}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("packages", nargs="*", type=Path, help="wheels or sdists")
    given: list[Path] = parser.parse_args().packages
    with tempfile.TemporaryDirectory(prefix="partita-") as folder:
        for package in given or build(Path(folder)):
            check_contents(package)
            check_install(package.resolve())
    if not given:
        check_install(f"git+{ROOT.as_uri()}")


if __name__ == "__main__":
    main()
