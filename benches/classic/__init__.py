"""The experiments of the two papers that `partita.classic` follows."""
