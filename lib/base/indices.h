/* Lists of places in an array: of variables, constraints or features. */
#ifndef MTV_BASE_INDICES_H
#define MTV_BASE_INDICES_H

#include <stdbool.h>
#include <stdint.h>

struct indices {
    uint32_t *at;
    uint32_t count;
};

/* 0..count-1. free(indices.at). */
struct indices indices_below(uint32_t count);

/* Sorts by keys[index], and equal keys by index. */
void indices_sort_by(struct indices indices, const uint32_t *keys);

/* Both are for a list in rising order. */
static inline bool sorted_has(const uint32_t *numbers, uint32_t count, uint32_t number)
{
    while (count > 1) {
        const uint32_t half = count / 2;
        numbers += numbers[half] <= number ? half : 0;
        count -= half;
    }
    return count == 1 && *numbers == number;
}

static inline bool indices_hold(struct indices indices, uint32_t index)
{
    return sorted_has(indices.at, indices.count, index);
}

/* Appends to a list whose array has room. */
static inline void indices_push(struct indices *indices, uint32_t index)
{
    indices->at[indices->count++] = index;
}

#endif
