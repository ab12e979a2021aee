"""The codes that programs import from PyMetis's C++ module of this name."""

from partita.compat.pymetis._codes import (
    CType,
    DebugLevel,
    GType,
    IPType,
    ObjType,
    OptionKey,
    OPType,
    PType,
    RType,
    Status,
)

__all__ = [
    "CType",
    "DebugLevel",
    "GType",
    "IPType",
    "OPType",
    "ObjType",
    "OptionKey",
    "PType",
    "RType",
    "Status",
]
