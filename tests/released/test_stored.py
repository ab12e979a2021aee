"""The pickles and files that each release wrote open whole, with the values that went in."""

import pickle

import numpy as np
import pytest
from released import files, samples
from released.contents import contents, differences
from released.folders import RELEASES, entries

import partita


def stored(kind):
    cases = [
        pytest.param(release / kind / name, entry, id=f"{release.name}/{name}")
        for release in RELEASES
        for name, entry in entries(release, kind).items()
    ]
    assert cases
    return pytest.mark.parametrize(("path", "entry"), cases)


@stored("pickles")
def test_a_pickle_opens_whole_and_can_be_stored_again(path, entry):
    value = pickle.loads(path.read_bytes())
    assert list(differences(entry, contents(value))) == []
    assert list(differences(entry, contents(pickle.loads(pickle.dumps(value))))) == []


@stored("files")
def test_a_file_opens_whole(path, entry):
    assert list(differences(entry["contents"], contents(files.read(path, entry)))) == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_stored_objects_serve_a_new_call(release):
    graph, start, topology = (
        pickle.loads((release / "pickles" / f"{name}.pickle").read_bytes())
        for name in ("graph-edge-weights", "partition-volume", "topology-hierarchy")
    )
    result = partita.refine(graph, start, topology=topology)
    first, second = result.labels[np.transpose(samples.EDGES)]
    costs = np.where(first // 2 != second // 2, 10, first != second)
    assert result.cost == costs @ samples.WHOLE


@pytest.mark.parametrize(
    "found", [{}, {"a": [1]}, {"a": [1, 3]}, {"a": [1.0, 2]}, {"a": [True, 2]}, {"a": None}]
)
def test_a_changed_value_is_noticed(found):
    assert list(differences({"a": [1, 2]}, {"a": [1, 2], "new": 3})) == []
    assert list(differences({"a": [1, 2]}, found))
