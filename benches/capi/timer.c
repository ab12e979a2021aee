/* Preloaded in front of either library, it times the calls of any program in the same way.
 *
 * Each call adds a line to the file TIMER_LOG: the seconds, the processor's seconds and, for a
 * partition, the cut and the heaviest part over the mean. The program ends after a partition, since
 * what it does with the parts can take much longer. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <metis.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

/* METIS calls its own public functions, and only the outermost call counts. */
static int depth;
static double wall, processor;

#define TIMED(name, ...) \
    if (depth++ == 0) wall = seconds(CLOCK_MONOTONIC), processor = seconds(CLOCK_PROCESS_CPUTIME_ID); \
    int status = ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))(__VA_ARGS__); \
    if (--depth > 0) return status; \
    wall = seconds(CLOCK_MONOTONIC) - wall, processor = seconds(CLOCK_PROCESS_CPUTIME_ID) - processor; \
    if (status != METIS_OK) abort()

static int record(idx_t cut, double heaviest) {
    FILE *log = fopen(getenv("TIMER_LOG"), "a");
    fprintf(log, "%.9f %.9f %" PRIDX " %f\n", wall, processor, cut, heaviest);
    fclose(log);
    return METIS_OK;
}

static int finish(idx_t cut, idx_t count, idx_t k, const idx_t *weights, const idx_t *part) {
    double *loads = calloc(k, sizeof *loads), total = 0, most = 0;
    for (idx_t v = 0; v < count; v++) loads[part[v]] += weights ? weights[v] : 1;
    for (idx_t p = 0; p < k; p++) total += loads[p], most = loads[p] > most ? loads[p] : most;
    record(cut, most * k / total);
    _exit(0);
}

#define PART_GRAPH(name) \
    int name(idx_t *n, idx_t *ncon, idx_t *xadj, idx_t *adjncy, idx_t *vwgt, idx_t *vsize, \
             idx_t *adjwgt, idx_t *k, real_t *tpwgts, real_t *ubvec, idx_t *options, idx_t *cut, \
             idx_t *part) { \
        TIMED(name, n, ncon, xadj, adjncy, vwgt, vsize, adjwgt, k, tpwgts, ubvec, options, cut, part); \
        return finish(*cut, *n, *k, vwgt, part); \
    }

PART_GRAPH(METIS_PartGraphKway)
PART_GRAPH(METIS_PartGraphRecursive)

int METIS_PartMeshDual(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *vwgt, idx_t *vsize,
                       idx_t *ncommon, idx_t *k, real_t *tpwgts, idx_t *options, idx_t *cut,
                       idx_t *epart, idx_t *npart) {
    TIMED(METIS_PartMeshDual, ne, nn, eptr, eind, vwgt, vsize, ncommon, k, tpwgts, options, cut, epart, npart);
    return finish(*cut, *ne, *k, vwgt, epart);
}

int METIS_PartMeshNodal(idx_t *ne, idx_t *nn, idx_t *eptr, idx_t *eind, idx_t *vwgt, idx_t *vsize,
                        idx_t *k, real_t *tpwgts, idx_t *options, idx_t *cut, idx_t *epart,
                        idx_t *npart) {
    TIMED(METIS_PartMeshNodal, ne, nn, eptr, eind, vwgt, vsize, k, tpwgts, options, cut, epart, npart);
    return finish(*cut, *nn, *k, vwgt, npart);
}

int METIS_NodeND(idx_t *n, idx_t *xadj, idx_t *adjncy, idx_t *vwgt, idx_t *options, idx_t *perm,
                 idx_t *iperm) {
    TIMED(METIS_NodeND, n, xadj, adjncy, vwgt, options, perm, iperm);
    return record(0, 0);
}

int METIS_ComputeVertexSeparator(idx_t *n, idx_t *xadj, idx_t *adjncy, idx_t *vwgt, idx_t *options,
                                 idx_t *size, idx_t *part) {
    TIMED(METIS_ComputeVertexSeparator, n, xadj, adjncy, vwgt, options, size, part);
    return record(0, 0);
}
