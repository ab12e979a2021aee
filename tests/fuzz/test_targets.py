"""The fuzz targets without the fuzzer: their seeds, and a few changes to each."""

import pytest
from fuzz import TARGETS
from helpers import processes, ranks
from helpers.paths import ROOT


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_holds_on_its_seeds_and_their_mutants(name, tmp_path):
    if name == "graphs" and not ranks.HAS_MPI:
        pytest.skip("needs MPI")
    # In a process of its own, since a target starts MPI.
    script = f"""
        import pathlib, random
        from fuzz.targets import {name} as target

        folder, generator = pathlib.Path({str(tmp_path)!r}), random.Random(0)
        seeds = list(target.seeds(folder))
        for seed in seeds:
            place = generator.randrange(len(seed))
            for data in (seed, seed[:place], seed[:place] + b"1" + seed[place + 1 :]):
                target.check(data, folder)
        print(len(set(seeds)))
    """
    assert int(processes.run_python(script, cwd=ROOT).stdout) >= 10
