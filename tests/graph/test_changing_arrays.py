"""An array that another thread changes during a call gives a valid result or a clean error."""

import pytest
from helpers import processes

# In a process of its own, so that a crash is a failure. A panic is no `Exception`, and escapes.
SCRIPT = """
import itertools, sys, threading, warnings
import numpy as np, partita
from scipy import sparse
from helpers import meshes

warnings.simplefilter("ignore")
sys.setswitchinterval(1e-5)
cells = meshes.quads(100, 100)[1].astype(np.int32)
graph = partita.dual_graph(cells)
count, matrix = graph.num_vertices, graph.to_scipy()
edges = np.column_stack(matrix.nonzero())
weights, loads = np.full(len(edges), 2.0), np.ones(count)
labels = (np.arange(count) % 4).astype(np.int32)
offsets = np.arange(count + 1) * 4
array = {array}.reshape(-1)
assert np.shares_memory(array, {array})
done = threading.Event()

def scribble():
    generator = np.random.default_rng(0)
    values = [-1, 0, 3, count, 3 * count, -2**31] + [np.nan] * (array.dtype.kind == "f")
    for value in itertools.cycle(values):
        place = generator.integers(len(array))
        old, array[place] = array[place], value
        # The other thread runs in both waits.
        done.wait(generator.random() / 4000)
        array[place] = old
        if done.wait(generator.random() / 500):
            return

threading.Thread(target=scribble, daemon=True).start()
results = []
while len(results) < 40:
    try:
        results.append({call})
    except ValueError:
        pass
done.set()
for result in results:
    if isinstance(result, partita.Graph):
        found = result.to_scipy()
        found.check_format()
        assert (found != found.T).nnz == 0 and not found.diagonal().any()
        assert np.isfinite(found.data).all() and (result.vertex_weights >= 0).all()
    else:
        assert len(result.labels) == count
        assert 0 <= result.labels.min() <= result.labels.max() < result.k
print(len(results))
"""
FROM_CSR = "partita.Graph.from_csr(matrix.indptr, matrix.indices, weights, symmetrize=True)"


@pytest.mark.parametrize(
    ("array", "call"),
    [
        ("matrix.indptr", FROM_CSR),
        ("matrix.indices", FROM_CSR),
        ("weights", FROM_CSR),
        ("matrix.indices", "partita.Graph(matrix)"),
        ("matrix.indptr", "partita.Graph.from_matrix(matrix)"),
        ("loads", "partita.Graph(matrix, vertex_weights=loads)"),
        ("edges", "partita.Graph.from_edges(edges, weights)"),
        ("labels", "partita.evaluate(graph, labels, k=4)"),
        ("labels", "partita.refine(graph, labels, k=4, preset='fast')"),
        ("cells", "partita.dual_graph(cells)"),
        ("cells", "partita.nodal_graph(cells)"),
        ("offsets", "partita.dual_graph(partita.mesh.Elements(offsets, cells.ravel()))"),
    ],
)
def test_a_changing_array_does_no_harm(array, call):
    done = processes.run_python(SCRIPT.format(array=array, call=call))
    assert "panicked" not in done.stderr
    assert int(done.stdout) == 40
