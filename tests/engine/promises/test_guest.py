"""Partita shares its process politely."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import graphs, processes

import partita

# Starts `meanwhile` on a thread that can only run once the engine has let go of the GIL: the
# interpreter never takes the GIL away, and a first call has done all imports. The thread wakes as
# the first event is reported.
DURING_A_CALL = """
import os, signal, sys, threading
import partita
from helpers import graphs

graph = partita.Graph(graphs.grid(500, 500))
partita.partition(graphs.grid(9, 9), 2, progress=lambda event: None)
sys.setswitchinterval(1000)
fractions, started = [], threading.Event()

def watch(event):
    fractions.append(event.fraction)
    started.set()

def call(meanwhile, threads):
    threading.Thread(target=lambda: started.wait() and meanwhile()).start()
    partita.partition(graph, 64, coarse_solver="growing", threads=threads, progress=watch)
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_other_threads_run_during_a_call(threads):
    script = f"call(lambda: print(fractions[-1]), {threads})"
    assert float(processes.run_python(DURING_A_CALL + script).stdout) < 1


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_call_early_and_the_next_call_works(threads):
    script = f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    call(lambda: os.kill(os.getpid(), signal.SIGINT), {threads})
except KeyboardInterrupt:
    print(fractions[-1], partita.partition(graphs.path(10), 2).cut)
"""
    fraction, cut = processes.run_python(DURING_A_CALL + script).stdout.split()
    assert float(fraction) < 1
    assert cut == "1"


@pytest.mark.skipif(os.name != "posix", reason="needs an interval timer")
@pytest.mark.parametrize("threads", [1, 2])
def test_signals_are_handled_inside_a_call_that_has_no_callback(threads):
    # Signals that pile up during native code are handled once, afterwards. So several handlers in
    # one frame at one instruction mean that the engine itself let them run.
    done = processes.run_python(f"""
        import collections, signal
        import partita
        from helpers import graphs

        graph = partita.Graph(graphs.grid(500, 500))
        places = collections.Counter()

        def count(_, frame):
            places[frame, frame.f_lasti] += 1
            if places[frame, frame.f_lasti] == 3:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise TimeoutError

        signal.signal(signal.SIGALRM, count)
        signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
        try:
            partita.partition(graph, 2000, preset="strong", threads={threads})
        except TimeoutError:
            print("handled")
    """)
    assert done.stdout == "handled\n"


def test_calls_from_several_threads_share_a_graph():
    graph = partita.Graph(graphs.mesh(20_000))

    def labels(seed):
        return partita.partition(graph, 8, seed=seed, threads=2).labels

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(labels, range(8)))
    assert np.array_equal(together, [labels(seed) for seed in range(8)])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_can_use_threads_after_its_parent_has():
    done = processes.run_python(f"""
        import os, signal
        import partita
        from helpers import graphs

        graph = partita.Graph(graphs.grid(200, 200))
        before = partita.partition(graph, 8, threads=2).labels
        if os.fork() == 0:
            signal.alarm({processes.WATCHDOG_SECONDS // 2})
            os._exit(int((partita.partition(graph, 8, threads=2).labels != before).any()))
        print(os.wait()[1])
    """)
    assert done.stdout == "0\n"


def test_nothing_is_printed(capfd, preset):
    graph = partita.Graph(graphs.mesh(10_000))
    labels = partita.partition(graph, 4, preset=preset, threads=2).labels
    partita.refine(graph, labels, preset=preset)
    partita.evaluate(graph, labels).summary()
    partita.coarsen(graph)
    assert capfd.readouterr() == ("", "")


def test_global_state_is_left_alone(preset):
    def state():
        return random.getstate(), repr(np.random.get_bit_generator().state), dict(os.environ)

    before = state()
    partita.partition(graphs.mesh(2000), 4, preset=preset)
    assert state() == before


def test_scipy_is_not_loaded_until_it_is_needed():
    done = processes.run_python("""
        import sys
        import partita

        graph = partita.Graph.from_edges([[0, 1], [1, 2], [2, 3]])
        partita.partition(graph, 2).summary()
        print(*sys.modules)
    """)
    assert not {"scipy", "rich", "click", "networkx"} & set(done.stdout.split())
