"""METIS's codes. They are plain integers in PyMetis, and so they are here."""


class OPType:
    """METIS's three kinds of job."""

    PMETIS, KMETIS, OMETIS = range(3)


class PType:
    """For `Options.ptype`: recursive bisection, or direct k-way partitioning."""

    RB, KWAY = range(2)


class GType:
    """For `gtype`: whether the graph of a mesh has a vertex per element, or per node."""

    DUAL, NODAL = range(2)


class ObjType:
    """For `Options.objtype`: the cut, the communication volume, or the size of a separator."""

    CUT, VOL, NODE = range(3)


class CType:
    """For `Options.ctype`, which has no counterpart in Partita."""

    RM, SHEM = range(2)


class IPType:
    """For `Options.iptype`, which has no counterpart in Partita."""

    GROW, RANDOM, EDGE, NODE, METISRB = range(5)


class RType:
    """For `Options.rtype`, which has no counterpart in Partita."""

    FM, GREEDY, SEP2SIDED, SEP1SIDED = range(4)


class DebugLevel:
    """Bits of `Options.dbglvl`, which has no counterpart in Partita."""

    INFO, TIME, COARSEN, REFINE, IPART = 1, 2, 4, 8, 16
    MOVEINFO, SEPINFO, CONNINFO, CONTIGINFO, MEMORY = 32, 64, 128, 256, 2048


class OptionKey:
    """Each option's place in METIS's array. In lower case, these are the names of `Options`."""

    PTYPE, OBJTYPE, CTYPE, IPTYPE, RTYPE, DBGLVL, NITER, NCUTS, SEED = range(9)
    NO2HOP, MINCONN, CONTIG, COMPRESS, CCORDER, PFACTOR, NSEPS, UFACTOR, NUMBERING = range(9, 18)
    HELP, TPWGTS, NCOMMON, NOOUTPUT, BALANCE, GTYPE, UBVEC = range(18, 25)


class Status:
    """What METIS's C functions return."""

    OK = 1
    ERROR_INPUT = -2
    ERROR_MEMORY = -3
    ERROR = -4
