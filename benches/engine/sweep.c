/* A plain sweep over the edges, which is the least that any partitioner must do. */
#include <stdint.h>

int64_t count_cut(int64_t count, const int32_t *offsets, const int32_t *neighbors,
                  const int32_t *labels) {
    int64_t cut = 0;
    for (int64_t v = 0; v < count; v++)
        for (int32_t arc = offsets[v]; arc < offsets[v + 1]; arc++)
            cut += labels[neighbors[arc]] != labels[v];
    return cut / 2;
}
