"""The methods of Kernighan and Lin (1970) and of Hendrickson and Leland (1995)."""

from partita.classic._hendrickson_leland import hendrickson_leland, inertial, spectral
from partita.classic._kernighan_lin import expand, kernighan_lin

__all__ = ["expand", "hendrickson_leland", "inertial", "kernighan_lin", "spectral"]
