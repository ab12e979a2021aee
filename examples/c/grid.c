/* Splits a grid into connected parts of unequal size, and rebalances them after its load changes.
 *
 *     cc grid.c $(partita config --cflags --libs) -o grid
 */
#include <partita.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 40, N = SIDE * SIDE, K = 3 };

static int32_t offsets[N + 1], neighbors[4 * N];
static double load[N];

static void make_grid(void) {
    int32_t count = 0;
    for (int32_t v = 0; v < N; v++) {
        if (v >= SIDE) neighbors[count++] = v - SIDE;
        if (v % SIDE > 0) neighbors[count++] = v - 1;
        if (v % SIDE < SIDE - 1) neighbors[count++] = v + 1;
        if (v < N - SIDE) neighbors[count++] = v + SIDE;
        offsets[v + 1] = count;
    }
}

static void report(const char *step, const partita_result *result) {
    if (partita_status(result) != PARTITA_OK) {
        fprintf(stderr, "%s: %s\n", step, partita_message(result));
        exit(EXIT_FAILURE);
    }
    for (int32_t i = 0; partita_violation(result, i); i++)
        fprintf(stderr, "warning: %s\n", partita_violation(result, i));
    const double *weights = partita_part_weights(result);
    printf("%s: cut %.0f, weights %.0f %.0f %.0f\n", step, partita_figure(result, "cut"),
           weights[0], weights[1], weights[2]);
}

int main(void) {
    make_grid();
    partita_graph graph = {.num_vertices = N, .offsets = offsets, .neighbors = neighbors};

    const double targets[K] = {1, 1, 2};
    partita_options *options = partita_options_new();
    partita_set_numbers(options, "targets", K, targets);
    partita_set_number(options, "imbalance", 0.02);
    partita_set_number(options, "contiguous", 1);

    partita_result *first = partita_partition(&graph, K, options);
    report("partition", first);

    for (int32_t v = 0; v < N; v++) load[v] = v < 10 * SIDE ? 2 : 1;
    graph.vertex_weights = load;
    partita_result *second = partita_repartition(&graph, partita_labels(first), K, 1.0, options);
    report("repartition", second);
    printf("migrated: %.0f\n", partita_figure(second, "migrated"));

    partita_result_free(second);
    partita_result_free(first);
    partita_options_free(options);
    return EXIT_SUCCESS;
}
