"""Partita in place of METIS, inside programs that were built for METIS."""
