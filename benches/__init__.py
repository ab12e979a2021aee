"""Partita's benchmarks. Run them from the checkout, as in `python -m benches.race`."""
