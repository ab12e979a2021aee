"""A result shows the settings and the time of its search, and the settings can be passed back."""

import json
import pickle

import numpy as np
import pytest
from helpers import graphs, recount

import partita

MESH = graphs.mesh(1500)
HALVES = np.arange(1500) // 750


@pytest.fixture(scope="module")
def result():
    return partita.partition(MESH, 6)


def restored(kind, state):
    value = kind.__new__(kind)
    value.__setstate__(state)
    return value


@pytest.mark.parametrize("matrix", [MESH, graphs.hub_network(800)], ids=["mesh", "hubs"])
@pytest.mark.parametrize("function", ["partition", "refine", "repartition"])
def test_a_config_passed_back_gives_the_same_labels(matrix, function, preset):
    start = [] if function == "partition" else [np.arange(matrix.shape[0]) % 5]
    first = getattr(partita, function)(matrix, *start, 5, preset=preset, seed=3)
    second = getattr(partita, function)(matrix, *start, 5, preset=first.config, seed=3)
    assert np.array_equal(first.labels, second.labels)
    assert first.config == second.config


def test_a_mesh_takes_a_config(result):
    triangles = np.c_[np.arange(60), np.arange(60) + 1, np.arange(60) + 2]
    config = result.config.replace(starts=2)
    assert partita.partition_mesh(triangles, 3, preset=config).partition.config == config


def steps(timings):
    return {timings.name}.union(*map(steps, timings.children))


def test_a_changed_field_changes_the_run(result):
    unrefined = partita.partition(MESH, 6, preset=result.config.replace(refiners=[]))
    recount.assert_valid(unrefined, MESH, 6)
    assert unrefined.cut > result.cut
    with_flow = partita.partition(MESH, 6, preset=result.config.replace(refiners=["fm", "flow"]))
    assert "flow" in steps(with_flow.timings) - steps(result.timings)


def test_replace_changes_only_what_it_names(result):
    config = result.config
    changed = config.replace(starts=np.int64(4), refiners=("jet", "fm"), fm={"patience": 100})
    expected = config.to_dict() | {"starts": 4, "refiners": ["jet", "fm"]}
    expected["fm"]["patience"] = 100
    assert changed.to_dict() == expected != config.to_dict()
    assert (changed.starts, changed.refiners, changed.fm.patience) == (4, ("jet", "fm"), 100)
    section = config.fm.replace(patience=100)
    same = config.__replace__(starts=4, refiners=["jet", "fm"], fm=section)
    assert same == changed != config and len({same, changed, config}) == 2
    assert "\nfm:\n  rounds: " in str(changed) and "  patience: 100\n" in str(changed)


def test_a_config_is_immutable(result):
    with pytest.raises(AttributeError, match="replace"):
        result.config.fm.patience = 1
    with pytest.raises(AttributeError, match=r"no field fm\.patient; did you mean patience"):
        _ = result.config.fm.patient
    result.config.to_dict()["refiners"].append("flow")
    assert "flow" not in result.config.refiners


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"starts": 0}, "starts must be between 1 and"),
        ({"starts": -1}, "starts: invalid value"),
        ({"starts": 1.5}, "starts: invalid type"),
        ({"starts": 10**30}, "starts: invalid type"),
        ({"starts": True}, "starts: invalid type"),
        ({"starts": {"many": 1}}, r"no field starts\.many"),
        ({"start": 2}, "no field start; did you mean starts"),
        ({"refiners": ["fm", "magic"]}, r"refiners\[1\]: unknown variant `magic`"),
        ({"refiners": "fm"}, "refiners: invalid type"),
        ({"fm": 3}, "fm is a section"),
        ({"fm": {"patience": 0}}, r"fm\.patience must be"),
        ({"fm": {"least_gain": float("nan")}}, r"fm\.least_gain cannot be nan"),
        ({"fm": {"patience": object()}}, r"fm\.patience cannot be"),
    ],
)
def test_a_bad_value_is_refused_by_name(result, changes, message):
    with pytest.raises(ValueError, match=message):
        result.config.replace(**changes)


def test_a_section_is_checked_at_once(result):
    with pytest.raises(ValueError, match=r"fm\.patience must be"):
        result.config.fm.replace(patience=0)


def test_a_config_is_refused_where_it_cannot_apply(result):
    for call in partita.nested_dissection, partita.vertex_separator:
        with pytest.raises(TypeError, match="take a Config"):
            call(MESH, preset=result.config)
    with pytest.raises(TypeError, match="not its section fm"):
        partita.partition(MESH, 2, preset=result.config.fm)


def test_only_a_search_has_a_config_and_timings():
    for other in partita.evaluate(MESH, HALVES), partita.classic.kernighan_lin(graphs.path(8)):
        assert other.config is None and other.timings is None


def test_timings_are_a_tree():
    timings = partita.partition(MESH, 6, threads=1).timings

    def rows(node, depth):
        assert 0 <= sum(child.seconds for child in node.children) <= node.seconds
        yield "  " * depth + node.name
        for child in node.children:
            yield from rows(child, depth + 1)

    names = [line.rsplit(maxsplit=2)[0] for line in str(timings).splitlines()]
    assert names == list(rows(timings, 0)) and "fm" in steps(timings)
    as_json = json.loads(json.dumps(timings.to_dict()))
    assert as_json["children"][0]["seconds"] == timings.children[0].seconds


def test_both_survive_a_pickle(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.config, copy.timings) == (result.config, result.timings)
    for value in result.config, result.config.fm, result.timings:
        assert pickle.loads(pickle.dumps(value)) == value


def test_a_pickle_without_them_gives_none(result):
    state = result.__getstate__()
    del state["config"], state["timings"]
    copy = restored(partita.Partition, state)
    assert (copy.config, copy.timings, copy.cut) == (None, None, result.cut)


def test_a_config_of_another_release_keeps_what_is_known(result):
    state = result.__getstate__()
    state["config"] = {"starts": 3, "fm": {"patience": 7, "mood": 1}, "refiners": ["magic"]}
    with pytest.warns(UserWarning) as caught:
        config = restored(partita.Partition, state).config
    assert [str(each.message).split()[6] for each in caught] == ["fm.mood:", "refiners:"]
    assert (config.starts, config.fm.patience, config.refiners) == (3, 7, ("jet", "fm"))
    assert config.to_dict().keys() == result.config.to_dict().keys()
