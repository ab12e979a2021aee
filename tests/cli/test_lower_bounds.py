"""`--underload` and `--min-weights`"""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs

SIZES = [42, 42, 42, 24]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(Path("g.graph"), graphs.disjoint(*map(graphs.clique, SIZES)))
    np.savetxt("cliques", np.repeat(range(4), SIZES), fmt="%d")
    Path("least").write_text("35\n35\n35\n35\n")


@pytest.mark.parametrize(
    ("options", "lightest"),
    [
        ("", 32),
        ("--underload 1", 24),
        ("--underload 0", 37),
        ("--min-weights 30", 30),
        ("--min-weights least", 35),
        ("--repartition cliques", 24),
        ("--repartition cliques --min-weights 30,30,30,30", 30),
    ],
)
def test_the_lightest_part_is_at_its_bound(command, options, lightest):
    done = command(f"partition g.graph 4 --imbalance 0.11 --json {options}")
    assert (done.status, done.errors) == (0, "")
    assert np.bincount(np.loadtxt("g.graph.part.4", int)).min() == lightest
    assert json.loads(done.output)["underload"] == pytest.approx(max(0, 1 - (lightest + 1) / 37))


@pytest.mark.parametrize(
    ("options", "is_met"),
    [
        ("", True),
        ("--underload 0.11", False),
        ("--min-weights 24", True),
        ("--min-weights 25", False),
    ],
)
def test_evaluate_judges_only_a_given_bound(command, options, is_met):
    done = command(f"evaluate g.graph cliques --imbalance 0.11 --json {options}")
    assert json.loads(done.output)["balanced"] == is_met


def test_the_summary_shows_both_sides(command):
    output = command("evaluate g.graph cliques --imbalance 0.11").output
    assert "24 to 42 (limit 42)" in output
    assert "underload     32.43% (lower bound 32, not met)" in output


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("--underload 0.1 --min-weights 3", 2, "Choose one of --underload and --min-weights"),
        ("--underload few", 2, "expected a number"),
        ("--underload 3", 1, "between 0 and 1"),
        ("--min-weights 38", 1, "more than the total vertex weight"),
        ("--min-weights least -o least", 1, "least"),
    ],
)
def test_a_bad_bound_is_refused(refused, options, status, words):
    assert words in refused(f"partition g.graph 4 {options}", status)
