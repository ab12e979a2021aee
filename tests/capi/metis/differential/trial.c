/* Makes a trial from a seed. */
#include "trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static unsigned long long state;

static int below(int bound) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((state >> 33) % (unsigned)bound);
}

static bool one_in(int count) { return below(count) == 0; }

static void *block(struct trial *t, size_t bytes) {
    t->blocks[t->num_blocks] = (struct block){calloc(bytes, 1), bytes};
    return t->blocks[t->num_blocks++].start;
}

/* Values from `least` to `most`. */
static idx_t *numbers(struct trial *t, idx_t count, int least, int most) {
    idx_t *values = block(t, count * sizeof(idx_t));
    for (idx_t i = 0; i < count; i++) values[i] = least + below(most - least + 1);
    return values;
}

static idx_t *room(struct trial *t, idx_t count) { return numbers(t, count, UNWRITTEN, UNWRITTEN); }

/* A band or scattered edges, with unsorted rows, and at times loops or isolated vertices. */
static void make_graph(struct trial *t) {
    int n = t->n, band = one_in(3) ? 0 : 1 + below(8), arcs = 0;
    char *joined = calloc(n * n + 1, 1);
    for (int v = 0; v < n; v++) {
        int others[] = {band ? v + 1 : n, band ? v + band : below(2 * n), one_in(9) ? below(n) : n};
        for (int i = 0; i < 3; i++)
            if (others[i] < n && others[i] != v)
                joined[v * n + others[i]] = joined[others[i] * n + v] = 1 + below(9);
    }
    if (n > 0 && one_in(12)) joined[below(n) * (n + 1)] = 1;
    for (int i = 0; i < n * n; i++) arcs += joined[i] != 0;
    t->offsets = numbers(t, n + 1, t->first, t->first);
    t->entries = room(t, arcs);
    t->adjwgt = t->function <= RECURSIVE && one_in(3) ? room(t, arcs) : NULL;
    for (int v = 0, arc = 0; v < n; v++) {
        for (int step = 0, start = below(n); step < n; step++) {
            int u = (start + step) % n;
            if (!joined[v * n + u]) continue;
            if (t->adjwgt) t->adjwgt[arc] = joined[v * n + u];
            t->entries[arc++] = u + t->first;
        }
        t->offsets[v + 1] += arc;
    }
    free(joined);
}

/* Elements of one or of mixed sizes along a strip, which may leave nodes unused. */
static void make_mesh(struct trial *t) {
    int size = 2 + below(4), is_mixed = one_in(3);
    t->nn = 12 + t->n / (1 + below(3));
    t->ncommon = below(5);
    t->offsets = numbers(t, t->n + 1, t->first, t->first);
    for (int e = 0; e < t->n; e++)
        t->offsets[e + 1] = t->offsets[e] + (is_mixed ? 2 + below(4) : size);
    t->entries = room(t, t->offsets[t->n] - t->first);
    for (int e = 0; e < t->n; e++) {
        int node = e * t->nn / t->n;
        for (idx_t i = t->offsets[e]; i < t->offsets[e + 1]; i++, node += 1 + below(2))
            t->entries[i - t->first] = node % t->nn + t->first;
    }
}

static void make_options(struct trial *t) {
    idx_t *options = t->options = numbers(t, METIS_NOPTIONS, -1, -1);
    if (t->first || one_in(2)) options[METIS_OPTION_NUMBERING] = t->first;
    if (one_in(2)) options[METIS_OPTION_SEED] = below(1000);
    if (one_in(3)) options[METIS_OPTION_UFACTOR] = 1 + below(300);
    if (one_in(3)) options[METIS_OPTION_PTYPE] = below(2);
    if (one_in(3)) options[METIS_OPTION_CTYPE] = below(2);
    if (one_in(8)) options[METIS_OPTION_NITER] = 1 + below(20);
    if (one_in(8)) options[METIS_OPTION_NCUTS] = 1 + below(2);
    if (one_in(8)) options[METIS_OPTION_NSEPS] = 1 + below(2);
    if (one_in(8)) options[METIS_OPTION_MINCONN] = below(2);
    if (one_in(8)) options[METIS_OPTION_COMPRESS] = below(2);
    if (one_in(8)) options[METIS_OPTION_CCORDER] = below(2);
    if (t->function == KWAY && one_in(4)) options[METIS_OPTION_OBJTYPE] = METIS_OBJTYPE_VOL;
    if (t->function == RECURSIVE && one_in(4)) options[METIS_OPTION_RTYPE] = METIS_RTYPE_GREEDY;
}

static void make_parts(struct trial *t, idx_t vertices) {
    t->nparts = one_in(12) ? vertices + 1 + below(3) : 1 + below(9);
    if (t->function <= RECURSIVE && one_in(6)) t->ncon = 2 + below(2);
    if (one_in(3)) t->vsize = numbers(t, vertices, 1, 5);
    if (one_in(4)) {
        idx_t *sizes = numbers(t, t->nparts, 1, 4), total = 0;
        t->tpwgts = block(t, t->nparts * t->ncon * sizeof(real_t));
        for (idx_t p = 0; p < t->nparts; p++) total += sizes[p];
        for (idx_t i = 0; i < t->nparts * t->ncon; i++)
            t->tpwgts[i] = (real_t)sizes[i / t->ncon] / total;
    }
    if (t->function <= RECURSIVE && one_in(4)) {
        t->ubvec = block(t, t->ncon * sizeof(real_t));
        for (idx_t i = 0; i < t->ncon; i++) t->ubvec[i] = 1 + below(20) / 100.0;
    }
}

/* Two halves, and the vertices of the second that touch the first. */
static void make_separator(struct trial *t) {
    t->labels = room(t, t->n);
    t->markers = one_in(2) ? numbers(t, t->n, -1, -1) : numbers(t, t->n, -1, 2);
    t->ubfactor = 1 + below(40) / 100.0;
    for (idx_t v = 0; v < t->n; v++) {
        t->labels[v] = v >= t->n / 2;
        for (idx_t i = t->offsets[v]; i < t->offsets[v + 1]; i++)
            if (t->labels[v] && t->entries[i] < t->n / 2) t->labels[v] = 2;
    }
}

/* Changes what METIS checks. The call may still be valid, and METIS decides that. */
static void spoil_request(struct trial *t) {
    static const int keys[] = {
        METIS_OPTION_PTYPE, METIS_OPTION_OBJTYPE, METIS_OPTION_CTYPE, METIS_OPTION_IPTYPE,
        METIS_OPTION_RTYPE, METIS_OPTION_NITER, METIS_OPTION_NCUTS, METIS_OPTION_MINCONN,
        METIS_OPTION_CONTIG, METIS_OPTION_COMPRESS, METIS_OPTION_CCORDER, METIS_OPTION_PFACTOR,
        METIS_OPTION_NSEPS, METIS_OPTION_UFACTOR};
    t->fault = CHECKED_FAULT;
    if (t->tpwgts && one_in(2)) t->tpwgts[below(t->nparts * t->ncon)] *= below(4) - 1;
    else if (t->ubvec && one_in(2)) t->ubvec[below(t->ncon)] = 0.9;
    else if (t->function <= PART_NODAL && one_in(8)) t->nparts = 0;
    else if (t->function <= RECURSIVE && one_in(12)) t->ncon = 0;
    else if (t->options && t->function <= PART_NODAL && one_in(4)) t->options[METIS_OPTION_CONTIG] = 1;
    else if (t->options && !t->first && one_in(12)) t->options[METIS_OPTION_NUMBERING] = 2;
    else if (t->options) t->options[keys[below(sizeof keys / sizeof *keys)]] = below(8) - 2;
    /* This hides any sign of the other release, whose refusal has a test of its own. */
    if (t->options) t->options[METIS_NOPTIONS - 1] = 0;
}

static void spoil_arrays(struct trial *t) {
    idx_t count = t->offsets[t->n] - t->first, end = is_on_mesh(t) ? t->nn : t->n;
    if (t->n < 3 || count == 0) return;
    t->fault = UNCHECKED_FAULT;
    bool reads_vwgt = t->function != TO_DUAL && t->function != TO_NODAL && t->function != REORDER;
    if (t->vwgt && reads_vwgt && one_in(3)) t->vwgt[0] = -1;
    else if (t->ubvec && one_in(3)) t->ubvec[0] = NAN;
    else if (t->labels && one_in(3)) t->labels[0] = -1;
    else if (one_in(6)) t->entries[below(count)] = t->first - 1;
    else if (one_in(5)) t->entries[below(count)] = t->first + end;
    else if (one_in(4)) t->offsets[2] = -5;
    else if (one_in(4)) t->offsets = NULL;
    else if (one_in(3)) t->entries = NULL;
    else if (one_in(2) && t->function != TO_DUAL && t->function != TO_NODAL) t->out = NULL;
    else t->n = -1;
}

void make_trial(struct trial *t, unsigned seed) {
    enum function function = seed % FUNCTIONS;
    state = seed * 0x9E3779B97F4A7C15ULL;
    *t = (struct trial){.function = function, .ncon = 1};
    t->n = one_in(8) ? below(8) : one_in(12) ? 200 + below(150) : 42 + below(60);
    t->first = function <= NODE_ND && one_in(4);
    is_on_mesh(t) ? make_mesh(t) : make_graph(t);
    idx_t vertices = is_on_mesh(t) && !is_dual(t) ? t->nn : t->n;
    if (t->first || !one_in(4)) make_options(t);
    if (function <= PART_NODAL) make_parts(t, vertices);
    if (one_in(3)) t->vwgt = numbers(t, vertices * t->ncon, !one_in(3), 1 + below(6));
    if (function == NODE_NDP) t->nparts = 1 << below(4), t->sizes = room(t, 2 * t->nparts - 1);
    if (function == REFINE) make_separator(t);
    if (function == REORDER) t->labels = numbers(t, t->n, 0, below(6));
    t->objval = room(t, 1);
    t->out = room(t, t->n);
    t->second = room(t, is_on_mesh(t) ? t->nn : t->n);
    if (one_in(3)) spoil_request(t);
    else if (one_in(6)) spoil_arrays(t);
    if (function == REFINE && t->out && t->n > 0) memcpy(t->out, t->labels, t->n * sizeof(idx_t));
}

void free_trial(struct trial *t) {
    for (int i = 0; i < t->num_blocks; i++) free(t->blocks[i].start);
}
