"""Pictures of partitions. It is private: `Partition.plot` and `MeshPartition.plot` lead here."""

from partita._extras import require

require("matplotlib", "plot", "Drawing")

from partita.plot._figure import check_name, draw  # noqa: E402

__all__ = ["check_name", "draw"]
