/* One seeded call of one function: its arguments, and room for its results. */
#include <metis.h>
#include <stdbool.h>
#include <stddef.h>

enum function {
    KWAY, RECURSIVE, PART_DUAL, PART_NODAL, TO_DUAL, TO_NODAL,
    NODE_ND, NODE_NDP, SEPARATOR, REFINE, REORDER, FUNCTIONS
};

/* METIS checks options and targets. It checks no array, so on those it is wrong or crashes. */
enum fault { NO_FAULT, CHECKED_FAULT, UNCHECKED_FAULT };

#define MOST_ARRAYS 24
#define UNWRITTEN (-77)

struct block {
    void *start;
    size_t bytes;
};

struct trial {
    enum function function;
    enum fault fault;
    idx_t first;
    /* The rows are those of a graph with n vertices, or of a mesh with n elements and nn nodes. */
    idx_t n, nn, *offsets, *entries;
    idx_t ncon, nparts, ncommon, *vwgt, *vsize, *adjwgt, *options, *labels, *markers;
    real_t *tpwgts, *ubvec, ubfactor;
    idx_t *objval, *out, *second, *sizes, *xadj, *adjncy;
    /* Each array has a block of its own exact size, so that Valgrind sees an overrun. */
    struct block blocks[MOST_ARRAYS];
    int num_blocks;
};

static inline bool is_on_mesh(const struct trial *t) {
    return t->function >= PART_DUAL && t->function <= TO_NODAL;
}

static inline bool is_dual(const struct trial *t) {
    return t->function == PART_DUAL || t->function == TO_DUAL;
}

static inline idx_t option(const struct trial *t, int key) {
    return t->options ? t->options[key] : -1;
}

void make_trial(struct trial *t, unsigned seed);
void free_trial(struct trial *t);

/* Each gives NULL, or what is wrong with the results. METIS makes none of Partita's promises. */
const char *flaw(const struct trial *t);
const char *broken_promise(const struct trial *t);
