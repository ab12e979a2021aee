"""The methods of Kernighan and Lin (1970) and of Hendrickson and Leland (1995)."""

__all__: list[str] = []
