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

/* For a list in rising order. */
bool indices_hold(struct indices indices, uint32_t index);

/* Appends to a list whose array has room. */
static inline void indices_push(struct indices *indices, uint32_t index)
{
    indices->at[indices->count++] = index;
}

#endif
