"""What a release exports must work in every later one, so the list changes only on purpose."""

import importlib
import pkgutil

from helpers.paths import ROOT

import partita

DOCS = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
PUBLIC = {
    "partita": """BalanceWarning CoarseProblem Config ConstraintWarning FormatError Graph GraphError
        Hierarchy MeshPartition Partition ProgressEvent SearchInterrupted Subdomain Timings Topology
        coarsen dual_graph evaluate nested_dissection nodal_graph partition partition_mesh
        read_coordinates read_graph read_labels read_mesh read_topology refine repartition
        vertex_separator write_graph write_labels""",
    "partita.classic": "expand hendrickson_leland inertial kernighan_lin spectral",
    "partita.cli": "main",
    "partita.io": "read_coordinates read_graph read_labels read_topology write_graph write_labels",
    "partita.mesh": """Elements MeshPartition dual_graph is_mesh_file nodal_graph partition_mesh
        read_mesh""",
    "partita.mpi": "DistributedPartition RankSubdomain partition redistribute",
}


def test_only_the_documented_names_are_exported():
    names = [
        "partita",
        *(each.name for each in pkgutil.walk_packages(partita.__path__, "partita.")),
    ]
    # PyMetis decides the names of its interface.
    for name in (name for name in names if "._" not in name and ".pymetis" not in name):
        module = importlib.import_module(name)
        assert sorted(module.__all__) == PUBLIC.get(name, "").split(), name
        assert [
            each for each in module.__all__ if not hasattr(module, each) or each not in DOCS
        ] == []
