/* Judges results by recounting them on a dense matrix. */
#include <string.h>

#include "trial.h"

#define MOST 400
#define REQUIRE(condition) \
    if (!(condition)) return #condition

/* The graph of the trial, without loops. */
static idx_t weight[MOST][MOST], count;

static void fill_from_mesh(const struct trial *t) {
    static char holds[MOST][MOST];
    memset(holds, 0, sizeof holds);
    for (idx_t e = 0; e < t->n; e++)
        for (idx_t i = t->offsets[e]; i < t->offsets[e + 1]; i++)
            holds[e][t->entries[i - t->first] - t->first] = 1;
    for (idx_t e = 0; e < t->n; e++) {
        idx_t size = t->offsets[e + 1] - t->offsets[e], *nodes = t->entries + t->offsets[e] - t->first;
        for (idx_t f = 0; f < t->n && is_dual(t); f++) {
            idx_t shared = 0, other = t->offsets[f + 1] - t->offsets[f];
            for (idx_t i = 0; i < size; i++) shared += holds[f][nodes[i] - t->first];
            weight[e][f] = shared && (shared >= t->ncommon || shared >= size - 1 || shared >= other - 1);
        }
        for (idx_t i = 0; i < size * size && !is_dual(t); i++)
            weight[nodes[i / size] - t->first][nodes[i % size] - t->first] = 1;
    }
}

static void fill_matrix(const struct trial *t) {
    count = is_on_mesh(t) && !is_dual(t) ? t->nn : t->n;
    for (idx_t v = 0; v < count; v++) memset(weight[v], 0, count * sizeof(idx_t));
    if (is_on_mesh(t)) fill_from_mesh(t);
    for (idx_t v = 0; v < count && !is_on_mesh(t); v++)
        for (idx_t i = t->offsets[v] - t->first; i < t->offsets[v + 1] - t->first; i++)
            weight[v][t->entries[i] - t->first] = t->adjwgt ? t->adjwgt[i] : 1;
    for (idx_t v = 0; v < count; v++) weight[v][v] = 0;
}

static idx_t vertex_weight(const struct trial *t, idx_t v) { return t->vwgt ? t->vwgt[v] : 1; }

static bool are_within(const idx_t *values, idx_t length, idx_t first, idx_t size) {
    for (idx_t i = 0; i < length; i++)
        if (values[i] < first || values[i] >= first + size) return false;
    return true;
}

static const char *flaw_of_partition(const struct trial *t, const idx_t *part) {
    idx_t arcs_cut = 0, volume = 0;
    REQUIRE(are_within(part, count, t->first, t->nparts));
    for (idx_t v = 0; v < count; v++) {
        char is_met[2 * MOST] = {0};
        for (idx_t u = 0; u < count; u++) {
            if (!weight[v][u] || part[u] == part[v]) continue;
            arcs_cut += weight[v][u];
            if (!is_met[part[u]]) volume += t->vsize ? t->vsize[v] : 1;
            is_met[part[u]] = 1;
        }
    }
    bool counts_volume = option(t, METIS_OPTION_OBJTYPE) == METIS_OBJTYPE_VOL;
    REQUIRE(*t->objval == (counts_volume ? volume : arcs_cut / 2));
    return NULL;
}

/* Each node has the part of one of its elements, or each element that of one of its nodes. */
static const char *flaw_of_followers(const struct trial *t) {
    char is_used[MOST] = {0}, node_agrees[MOST] = {0};
    for (idx_t e = 0; e < t->n; e++) {
        bool element_agrees = false;
        for (idx_t i = t->offsets[e]; i < t->offsets[e + 1]; i++) {
            idx_t node = t->entries[i - t->first] - t->first;
            is_used[node] = 1;
            if (t->second[node] == t->out[e]) element_agrees = true, node_agrees[node] = 1;
        }
        REQUIRE(is_dual(t) || element_agrees);
    }
    for (idx_t node = 0; node < t->nn && is_dual(t); node++)
        REQUIRE(is_used[node] ? node_agrees[node] : t->second[node] == t->first - 2);
    return NULL;
}

static const char *flaw_of_graph(const struct trial *t) {
    REQUIRE(t->xadj[0] == t->first);
    for (idx_t v = 0; v < count; v++) {
        for (idx_t i = t->xadj[v] - t->first; i < t->xadj[v + 1] - t->first; i++) {
            REQUIRE(are_within(t->adjncy + i, 1, t->first, count));
            REQUIRE(weight[v][t->adjncy[i] - t->first]-- == 1);
        }
        REQUIRE(are_within(weight[v], count, 0, 1));
    }
    return NULL;
}

static const char *flaw_of_order(const struct trial *t) {
    REQUIRE(are_within(t->out, count, t->first, count));
    for (idx_t i = 0; i < count; i++) REQUIRE(t->second[t->out[i] - t->first] == i + t->first);
    return NULL;
}

/* Gives the next vertices of the order to the subtree at `node`, by the sizes. */
static void place_subtree(const struct trial *t, idx_t node, idx_t *place, idx_t *node_of) {
    if (node < t->nparts - 1) {
        place_subtree(t, 2 * node + 2, place, node_of);
        place_subtree(t, 2 * node + 1, place, node_of);
    }
    for (idx_t left = t->sizes[2 * t->nparts - 2 - node]; left > 0 && *place < count; ++*place) {
        node_of[t->out[*place]] = node;
        left -= vertex_weight(t, t->out[*place]);
    }
}

/* An edge joins a domain or a separator only to itself and to the separators above it. */
static const char *flaw_of_domains(const struct trial *t) {
    idx_t node_of[MOST], place = 0, total = 0;
    for (idx_t i = 0; i < 2 * t->nparts - 1; i++) total += t->sizes[i];
    for (idx_t v = 0; v < count; v++) total -= vertex_weight(t, v);
    REQUIRE(total == 0);
    /* The sizes do not tell where a vertex without weight belongs. */
    if (t->vwgt && !are_within(t->vwgt, count, 1, MOST)) return NULL;
    place_subtree(t, 0, &place, node_of);
    REQUIRE(place == count);
    for (idx_t v = 0; v < count; v++)
        for (idx_t u = 0; u < count; u++) {
            idx_t above = node_of[v];
            while (above > node_of[u]) above = (above - 1) / 2;
            REQUIRE(!weight[v][u] || node_of[v] < node_of[u] || above == node_of[u]);
        }
    return NULL;
}

static void weigh_sides(const struct trial *t, const idx_t *labels, idx_t sides[3]) {
    sides[0] = sides[1] = sides[2] = 0;
    for (idx_t v = 0; v < count; v++) sides[labels[v]] += vertex_weight(t, v);
}

static const char *flaw_of_separator(const struct trial *t) {
    idx_t after[3], before[3];
    REQUIRE(are_within(t->out, count, 0, 3));
    for (idx_t v = 0; v < count; v++)
        for (idx_t u = 0; u < count; u++) REQUIRE(!weight[v][u] || t->out[v] + t->out[u] != 1);
    weigh_sides(t, t->out, after);
    if (t->function == SEPARATOR) return *t->objval == after[2] ? NULL : "sepsize is wrong";
    weigh_sides(t, t->labels, before);
    REQUIRE(after[2] <= before[2]);
    double limit = (t->ubfactor + 1e-6) * (before[0] > before[1] ? before[0] : before[1]);
    REQUIRE(after[0] <= limit && after[1] <= limit);
    for (idx_t v = 0; v < count; v++) {
        bool has_joined_side = t->out[v] != t->labels[v] && t->out[v] != 2;
        REQUIRE(!has_joined_side || t->markers[v] == -1 || t->markers[v] == t->out[v]);
    }
    return NULL;
}

static const char *flaw_of_numbers(const struct trial *t) {
    for (idx_t v = 0; v < count; v++)
        for (idx_t u = 0; u < count; u++) {
            REQUIRE(u == v || t->out[u] != t->out[v]);
            REQUIRE(t->labels[v] >= t->labels[u] || t->out[v] < t->out[u]);
        }
    return are_within(t->out, count, 0, count) ? NULL : "old2new is out of range";
}

const char *flaw(const struct trial *t) {
    const char *found;
    fill_matrix(t);
    switch (t->function) {
    case KWAY:
    case RECURSIVE: return flaw_of_partition(t, t->out);
    case PART_DUAL:
    case PART_NODAL:
        found = flaw_of_partition(t, is_dual(t) ? t->out : t->second);
        return found ? found : flaw_of_followers(t);
    case TO_DUAL:
    case TO_NODAL: return flaw_of_graph(t);
    case NODE_ND: return flaw_of_order(t);
    case NODE_NDP: return (found = flaw_of_order(t)) ? found : flaw_of_domains(t);
    case SEPARATOR:
    case REFINE: return flaw_of_separator(t);
    default: return flaw_of_numbers(t);
    }
}

static idx_t count_pieces(const idx_t *part) {
    idx_t stack[MOST], pieces = 0;
    char is_seen[MOST] = {0};
    for (idx_t root = 0; root < count; root++) {
        if (is_seen[root]) continue;
        pieces++, is_seen[root] = 1, stack[0] = root;
        for (idx_t height = 1; height > 0;)
            for (idx_t v = stack[--height], u = 0; u < count; u++)
                if (weight[v][u] && part[u] == part[v] && !is_seen[u])
                    is_seen[u] = 1, stack[height++] = u;
    }
    return pieces;
}

/* Parts are connected if that is asked, and else within their limits if the weights are 1. */
const char *broken_promise(const struct trial *t) {
    if (t->function > PART_NODAL) return NULL;
    const idx_t *part = t->function == PART_NODAL ? t->second : t->out;
    idx_t sizes[2 * MOST] = {0}, ufactor = option(t, METIS_OPTION_UFACTOR);
    idx_t ptype = option(t, METIS_OPTION_PTYPE);
    bool is_kway = is_on_mesh(t) ? ptype == -1 || ptype == METIS_PTYPE_KWAY : t->function == KWAY;
    if (option(t, METIS_OPTION_CONTIG) > 0) {
        REQUIRE(!is_kway || count_pieces(part) <= t->nparts);
        return NULL;
    }
    if (t->vwgt || t->ncon > 1) return NULL;
    double ratio = t->ubvec ? t->ubvec[0] : 1 + (ufactor > 0 ? ufactor : is_kway ? 30 : 1) / 1000.0;
    for (idx_t v = 0; v < count; v++) sizes[part[v] - t->first]++;
    for (idx_t p = 0; p < t->nparts; p++) {
        double due = count * (t->tpwgts ? 1.011 * t->tpwgts[p] : 1.0 / t->nparts);
        REQUIRE(sizes[p] <= ratio * ((idx_t)due + 1) + 1e-3);
    }
    return NULL;
}
