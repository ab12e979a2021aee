/* The interface of METIS 5, as Partita's stand-in for libmetis has it.
 *
 * A graph is given in rows: vertex v has the neighbours adjncy[xadj[v]] to adjncy[xadj[v + 1] - 1],
 * and each edge is listed at both of its ends. A mesh lists the nodes of its elements in the same
 * way, in eptr and eind. Weights, sizes, tpwgts, ubvec and options may be NULL. No input is changed,
 * and a call that fails writes nothing. PARTITA_LOG=1 prints the reason. */

#ifndef _METIS_H_
#define _METIS_H_

#include <float.h>
#include <inttypes.h>

/* These say which library the header belongs to. Each library has a copy with its own values. */
#define METIS_VER_MAJOR 5
#define METIS_VER_MINOR 1
#define IDXTYPEWIDTH 32
#define REALTYPEWIDTH 32

#if METIS_VER_MINOR == 1
#define METIS_VER_SUBMINOR 0
#else
#define METIS_VER_SUBMINOR 1
#endif

#if IDXTYPEWIDTH == 32
typedef int32_t idx_t;
#define IDX_MIN INT32_MIN
#define IDX_MAX INT32_MAX
#define PRIDX PRId32
#define SCIDX SCNd32
#define strtoidx strtol
#define iabs abs
#else
typedef int64_t idx_t;
#define IDX_MIN INT64_MIN
#define IDX_MAX INT64_MAX
#define PRIDX PRId64
#define SCIDX SCNd64
#define strtoidx strtoll
#define iabs labs
#endif

#if REALTYPEWIDTH == 32
typedef float real_t;
#define REAL_MIN FLT_MIN
#define REAL_MAX FLT_MAX
#define REAL_EPSILON FLT_EPSILON
#define PRREAL "f"
#define SCREAL "f"
#define strtoreal strtof
#define rabs fabsf
#else
typedef double real_t;
#define REAL_MIN DBL_MIN
#define REAL_MAX DBL_MAX
#define REAL_EPSILON DBL_EPSILON
#define PRREAL "lf"
#define SCREAL "lf"
#define strtoreal strtod
#define rabs fabs
#endif

#define REALEQ(x, y) (rabs((x) - (y)) <= REAL_EPSILON)
#define METIS_API(type) type

/* What each function returns. */
typedef enum {
    METIS_OK = 1,
    METIS_ERROR_INPUT = -2,
    METIS_ERROR_MEMORY = -3,
    METIS_ERROR = -4
} rstatus_et;

/* The length of the array of options. An entry of -1 means the default. */
#define METIS_NOPTIONS 40

/* The places in that array. Those without a comment have no effect in Partita. */
typedef enum {
    METIS_OPTION_PTYPE,   /* For a mesh, the function whose default ufactor applies. */
    METIS_OPTION_OBJTYPE, /* The cut, or the communication volume. */
    METIS_OPTION_CTYPE,
    METIS_OPTION_IPTYPE,
    METIS_OPTION_RTYPE,
    METIS_OPTION_DBGLVL,
#if METIS_VER_MINOR > 1
    METIS_OPTION_NIPARTS,
#endif
    METIS_OPTION_NITER,
    METIS_OPTION_NCUTS, /* Keep the best of this many partitions. */
    METIS_OPTION_SEED,  /* The same seed gives the same result. */
    METIS_OPTION_NO2HOP,
#if METIS_VER_MINOR > 1
    METIS_OPTION_ONDISK,
#endif
    METIS_OPTION_MINCONN, /* 1 lets fewer parts touch. */
    METIS_OPTION_CONTIG,  /* 1 keeps each part connected. */
    METIS_OPTION_COMPRESS,
    METIS_OPTION_CCORDER,
    METIS_OPTION_PFACTOR,
    METIS_OPTION_NSEPS,     /* From 2 on, an ordering uses the preset "strong". */
    METIS_OPTION_UFACTOR,   /* By how many thousandths a part may miss its share. */
    METIS_OPTION_NUMBERING, /* 1 counts offsets, vertices, nodes and parts from 1. */
#if METIS_VER_MINOR > 1
    METIS_OPTION_DROPEDGES,
#endif
    METIS_OPTION_HELP,
    METIS_OPTION_TPWGTS,
    METIS_OPTION_NCOMMON,
    METIS_OPTION_NOOUTPUT,
    METIS_OPTION_BALANCE,
    METIS_OPTION_GTYPE,
    METIS_OPTION_UBVEC
} moptions_et;

/* The values of the options. */
typedef enum { METIS_OP_PMETIS, METIS_OP_KMETIS, METIS_OP_OMETIS } moptype_et;
typedef enum { METIS_PTYPE_RB, METIS_PTYPE_KWAY } mptype_et;
typedef enum { METIS_GTYPE_DUAL, METIS_GTYPE_NODAL } mgtype_et;
typedef enum { METIS_OBJTYPE_CUT, METIS_OBJTYPE_VOL, METIS_OBJTYPE_NODE } mobjtype_et;
typedef enum { METIS_CTYPE_RM, METIS_CTYPE_SHEM } mctype_et;
typedef enum {
    METIS_IPTYPE_GROW, METIS_IPTYPE_RANDOM, METIS_IPTYPE_EDGE, METIS_IPTYPE_NODE,
    METIS_IPTYPE_METISRB
} miptype_et;
typedef enum {
    METIS_RTYPE_FM, METIS_RTYPE_GREEDY, METIS_RTYPE_SEP2SIDED, METIS_RTYPE_SEP1SIDED
} mrtype_et;
typedef enum {
    METIS_DBG_INFO = 1, METIS_DBG_TIME = 2, METIS_DBG_COARSEN = 4, METIS_DBG_REFINE = 8,
    METIS_DBG_IPART = 16, METIS_DBG_MOVEINFO = 32, METIS_DBG_SEPINFO = 64,
    METIS_DBG_CONNINFO = 128, METIS_DBG_CONTIGINFO = 256, METIS_DBG_MEMORY = 2048
} mdbglvl_et;

#ifdef __cplusplus
extern "C" {
#endif

/* Sets each of the METIS_NOPTIONS entries to -1. */
int METIS_SetDefaultOptions(idx_t *options);

/* Both write each vertex's part, and the cut or the volume. Each vertex has ncon weights, and each
 * part ncon shares in tpwgts. ubvec has a ratio such as 1.03 for each weight. The two differ in the
 * default ufactor: 30 for the first, and 1, or 10 with several weights, for the second. */
int METIS_PartGraphKway(idx_t *nvtxs, idx_t *ncon, idx_t *xadj, idx_t *adjncy, idx_t *vwgt,
                        idx_t *vsize, idx_t *adjwgt, idx_t *nparts, real_t *tpwgts, real_t *ubvec,
                        idx_t *options, idx_t *objval, idx_t *part);
int METIS_PartGraphRecursive(idx_t *nvtxs, idx_t *ncon, idx_t *xadj, idx_t *adjncy, idx_t *vwgt,
                             idx_t *vsize, idx_t *adjwgt, idx_t *nparts, real_t *tpwgts,
                             real_t *ubvec, idx_t *options, idx_t *objval, idx_t *part);

/* Splits the elements, and the nodes follow. Two elements are neighbours if they share ncommon
 * nodes, or all but one of the nodes of either. A node that no element uses gets a negative part. */
int METIS_PartMeshDual(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *vwgt, idx_t *vsize,
                       idx_t *ncommon, idx_t *nparts, real_t *tpwgts, idx_t *options,
                       idx_t *objval, idx_t *epart, idx_t *npart);

/* Splits the nodes, and the elements follow. */
int METIS_PartMeshNodal(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *vwgt, idx_t *vsize,
                        idx_t *nparts, real_t *tpwgts, idx_t *options, idx_t *objval, idx_t *epart,
                        idx_t *npart);

/* The graphs that those two split, in new arrays for METIS_Free. numflag is the numbering. */
int METIS_MeshToDual(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *ncommon,
                     idx_t *numflag, idx_t **r_xadj, idx_t **r_adjncy);
int METIS_MeshToNodal(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *numflag,
                      idx_t **r_xadj, idx_t **r_adjncy);
int METIS_Free(void *ptr);

/* An order that keeps a factor sparse. Row perm[i] comes i-th, and row v moves to iperm[v]. */
int METIS_NodeND(idx_t *nvtxs, idx_t *xadj, idx_t *adjncy, idx_t *vwgt, idx_t *options,
                 idx_t *perm, idx_t *iperm);

/* The same, with first separators that leave npes domains. The 2 * npes - 1 entries of sizes get
 * the weights of the domains, and then of the separators, level by level up to the first. */
int METIS_NodeNDP(idx_t nvtxs, idx_t *xadj, idx_t *adjncy, idx_t *vwgt, idx_t npes, idx_t *options,
                  idx_t *perm, idx_t *iperm, idx_t *sizes);

/* Labels 0 and 1 for two sides that share no edge, and 2 for the separator, which weighs sepsize. */
int METIS_ComputeVertexSeparator(idx_t *nvtxs, idx_t *xadj, idx_t *adjncy, idx_t *vwgt,
                                 idx_t *options, idx_t *sepsize, idx_t *part);

/* Improves such labels in place. A vertex may leave the separator for the side that its hmarker
 * names, or for either if that is -1. A side may grow to ubfactor times the heavier of the two. */
int METIS_NodeRefine(idx_t nvtxs, idx_t *xadj, idx_t *vwgt, idx_t *adjncy, idx_t *where,
                     idx_t *hmarker, real_t ubfactor);

#if METIS_VER_MINOR > 1
/* New numbers under which the parts follow each other, and neighbours lie close together. */
int METIS_CacheFriendlyReordering(idx_t nvtxs, idx_t *xadj, idx_t *adjncy, idx_t *part,
                                  idx_t *old2new);
#endif

#ifdef __cplusplus
}
#endif

#endif
