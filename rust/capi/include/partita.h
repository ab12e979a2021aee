/* Partita: balanced graph partitioning and nested dissection, for C99 and C++.
 *
 *     partita_graph graph = {.num_vertices = n, .offsets = offsets, .neighbors = neighbors};
 *     partita_result *result = partita_partition(&graph, 8, NULL);
 *     if (partita_status(result) != PARTITA_OK) puts(partita_message(result));
 *     else use(partita_labels(result));
 *     partita_result_free(result);
 *
 * The library changes no input, and keeps no pointer to one. Several threads may call it at once,
 * and may share a graph, options or a result that none of them changes or frees meanwhile.
 */
#ifndef PARTITA_H
#define PARTITA_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PARTITA_OK = 0,
    PARTITA_ERROR_INPUT = 1,   /* The graph, an argument or an option is not valid. */
    PARTITA_ERROR_MEMORY = 2,  /* The call would need more memory than the process may use. */
    PARTITA_ERROR_INTERNAL = 3 /* A fault in Partita itself. */
};

/* In "fixed", "groups" and the labels of partita_repartition: this vertex has none. */
enum { PARTITA_NONE = -1 };

/* The release, such as "1.2.0". */
const char *partita_version(void);

/* An undirected graph as compressed rows, with each edge in the rows of both its ends.
 * Start from all zeros: weights that are NULL are 1. This layout will not change. */
typedef struct partita_graph {
    int32_t num_vertices;
    int32_t base;                 /* Offsets, vertices and parts count from this: 0 or 1. */
    int32_t constraints;          /* The weights that each vertex has. 0 stands for 1. */
    const int32_t *offsets;       /* num_vertices + 1 places in neighbors, where the rows start. */
    const int64_t *offsets64;     /* The same, in place of offsets. */
    const int32_t *neighbors;
    const double *edge_weights;   /* One for each entry of neighbors. */
    const double *vertex_weights; /* The weights of each vertex in turn. */
    const double *vertex_sizes;   /* The data that each vertex sends, which weights the volume. */
} partita_graph;

/* Options are set by name, so later releases can add more. Every call takes NULL for the defaults.
 * A setter copies its value, and a NULL text or a count of 0 restores the default. A wrong name or
 * value is reported by the call that uses the options. Integers serve wherever numbers do.
 *
 * "imbalance", "underload"      One number, or one for each constraint.
 * "targets"                     The relative sizes: k numbers, or those of each part in turn.
 * "max_weights", "min_weights"  One number for all parts, or a list like the targets.
 * "fixed", "groups"             An integer for each vertex, or PARTITA_NONE.
 * "contiguous", "fewer_neighbors"  0 or 1.
 * "objective"                   "cut" or "volume".
 * "topology"                    k by k costs; or "mesh", "torus" or "hierarchy", with
 *                               "topology_shape" and, for a hierarchy, "topology_costs".
 * "preset"                      "fast", "default" or "strong".
 * "seed", "threads"             A whole number. As text, a seed may have 64 bits.
 * "search_time"                 Seconds.
 */
typedef struct partita_options partita_options;

partita_options *partita_options_new(void);
void partita_options_free(partita_options *options);
void partita_set_text(partita_options *options, const char *name, const char *text);
void partita_set_number(partita_options *options, const char *name, double number);
void partita_set_numbers(partita_options *options, const char *name, int64_t count,
                         const double *numbers);
void partita_set_integers(partita_options *options, const char *name, int64_t count,
                          const int32_t *integers);

/* Each call returns a result, even if it fails. Free it with partita_result_free. */
typedef struct partita_result partita_result;

/* Splits the graph into k parts. With k = 0 and one number as "max_weights", it uses the fewest
 * parts that fit. */
partita_result *partita_partition(const partita_graph *graph, int32_t k,
                                  const partita_options *options);

/* Improves the labels, and repairs the constraints that they break. */
partita_result *partita_refine(const partita_graph *graph, const int32_t *labels, int32_t k,
                               const partita_options *options);

/* Partitions a graph that has changed. Moving a unit of vertex weight out of its part in labels
 * costs migration_cost, in edge weight. */
partita_result *partita_repartition(const partita_graph *graph, const int32_t *labels, int32_t k,
                                    double migration_cost, const partita_options *options);

/* Measures the labels as they are, and judges them by the options. */
partita_result *partita_evaluate(const partita_graph *graph, const int32_t *labels, int32_t k,
                                 const partita_options *options);

/* These two take only "imbalance", "preset", "seed" and "threads". The first gives a permutation.
 * The second gives labels: two sides that share no edge, and the separator as the third part. */
partita_result *partita_nested_dissection(const partita_graph *graph,
                                          const partita_options *options);
partita_result *partita_vertex_separator(const partita_graph *graph,
                                         const partita_options *options);

/* What follows belongs to the result, and ends with it. What a result lacks is NULL, or NaN. */

int partita_status(const partita_result *result);
/* Why the call failed, or "" if it did not. */
const char *partita_message(const partita_result *result);
/* Each vertex's part. */
const int32_t *partita_labels(const partita_result *result);
/* The vertices in their order of elimination. */
const int32_t *partita_permutation(const partita_result *result);
/* For each part in turn, its weight under each constraint. */
const double *partita_part_weights(const partita_result *result);
/* "k", "cut", "volume", "cost", "imbalance", "underload", "balanced" (0 or 1) or "migrated". */
double partita_figure(const partita_result *result, const char *name);
/* A constraint that could not be met is no error. This describes each in a sentence, from index 0
 * on, and then returns NULL. */
const char *partita_violation(const partita_result *result, int32_t index);

void partita_result_free(partita_result *result);

#ifdef __cplusplus
}
#endif

#endif
