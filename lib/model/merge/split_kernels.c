#include "model/merge/split_kernels.h"

#include "base/memory.h"
#include "base/vector.h"

static void count_splits(const reached *states, uint32_t width, int32_t counts[SPLIT_LANES])
{
    static const uint64_t all_shifts[LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    vector_bits shifts[LANE_VECTORS];
    memcpy(shifts, all_shifts, sizeof shifts);
    for (uint32_t first = 0; first < width; first += UINT8_MAX) {
        vector_bits sums[LANE_VECTORS] = {0};
        for (const reached *state = states + first; state < states + MIN(width, first + UINT8_MAX); state++) {
            const uint64_t split = (*state)[0] & (*state)[1];
            for (size_t i = 0; i < LANE_VECTORS; i++)
                sums[i] += (split >> shifts[i]) & 0x0101010101010101U;
        }
        uint8_t bytes[SPLIT_LANES];
        memcpy(bytes, sums, sizeof bytes);
        for (size_t lane = 0; lane < SPLIT_LANES; lane++)
            counts[lane] += bytes[lane];
    }
}

static void note_width(struct splits *splits, int32_t level, int32_t width, const int32_t *counts)
{
    for (size_t lane = 0; lane < SPLIT_LANES; lane++) {
        const int32_t inside = -((splits->first[lane] <= level) & (level < splits->last[lane]));
        const int32_t before = width | (INT32_MAX & ~inside);
        const int32_t after = (width + counts[lane]) & inside;
        splits->total[lane] += counts[lane] & inside;
        splits->narrowest[lane] = MIN(splits->narrowest[lane], before);
        splits->widest[lane] = MAX(splits->widest[lane], after);
    }
}

static void pass(const struct trellis *trellis, uint32_t level, const reached *refusing, const reached *from,
                 reached *to, struct splits *splits)
{
    const struct level here = trellis->levels[level];
    const uint32_t next_width = trellis->levels[level + 1].width;
    const uint32_t *next = trellis->next + here.first_edge;
    memset(to, 0, next_width * sizeof *to);
    for (uint32_t value = 0; value < here.arity; value++, next += here.width) {
        const reached kept = {~refusing[value][0], UINT64_MAX};
        const reached violated = {0, refusing[value][1]};
        for (uint32_t state = 0; state < here.width; state++)
            to[next[state]] |= (from[state] & kept) | violated;
    }
    int32_t counts[SPLIT_LANES] = {0};
    count_splits(to, next_width, counts);
    note_width(splits, (int32_t)level, (int32_t)next_width, counts);
}

const struct split_kernels SIMD_NAME(split_kernels) = {pass};
