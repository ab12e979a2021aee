"""One target under libFuzzer, in the current folder: `engine TARGET EXTENSION [FLAG ...]`."""

import hashlib
import importlib
import importlib.util
import pkgutil
import resource
import sys
import tempfile
from pathlib import Path

# An input may ask for this much memory. More must be a MemoryError, and never an abort.
_ROOM = 400 << 20
_LONGEST_INPUT = 4096


def _use_extension(path: str) -> None:
    spec = importlib.util.spec_from_file_location("partita._core", path)
    assert spec and spec.loader
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)


def _cap_memory() -> None:
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (used + _ROOM, hard))


def main(name: str, extension: str, *flags: str) -> None:
    atheris = importlib.import_module("atheris")
    _use_extension(extension)
    with atheris.instrument_imports(include=["partita"]):
        target = importlib.import_module(f"fuzz.targets.{name}")
        # These load on first use, which would be too late for their counters.
        for package in map(importlib.import_module, ("partita.io", "partita.mesh")):
            for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
                importlib.import_module(module.name)
    corpus = Path("corpus")
    corpus.mkdir(exist_ok=True)
    # libFuzzer exits without unwinding, so nothing would remove a temporary folder.
    folder = Path("files").resolve()
    folder.mkdir(exist_ok=True)
    tempfile.tempdir = str(folder)
    for seed in target.seeds(folder):
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
        # Libraries that load on first use must do so before the cap.
        target.check(seed, folder)
    _cap_memory()
    arguments = [name, f"-max_len={_LONGEST_INPUT}", *flags]
    atheris.Setup(arguments, lambda data: target.check(data, folder))
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
