#include "base/indices.h"

#include "base/memory.h"

struct indices indices_below(uint32_t count)
{
    const struct indices indices = {allocate(count, sizeof(uint32_t)), count};
    for (uint32_t i = 0; i < count; i++)
        indices.at[i] = i;
    return indices;
}

static int compare_words(const void *a, const void *b)
{
    const uint64_t left = *(const uint64_t *)a;
    const uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

void indices_sort_by(struct indices indices, const uint32_t *keys)
{
    uint64_t *pairs = allocate(indices.count, sizeof *pairs);
    for (uint32_t i = 0; i < indices.count; i++)
        pairs[i] = (uint64_t)keys[indices.at[i]] << 32 | indices.at[i];
    qsort(pairs, indices.count, sizeof *pairs, compare_words);
    for (uint32_t i = 0; i < indices.count; i++)
        indices.at[i] = (uint32_t)pairs[i];
    free(pairs);
}
