"""The methods of Kernighan and Lin (1970) and of Hendrickson and Leland (1995)."""

from partita.classic._hendrickson_leland import hendrickson_leland, inertial, spectral

__all__ = ["hendrickson_leland", "inertial", "spectral"]
