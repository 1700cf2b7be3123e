#include "data/row_sort.h"

#include "data/itemset.h"

enum { BITMAP_WORDS = 8 }; /* scanning more words costs a typical row more than comparing its items */

uint32_t sort_row(uint32_t *items, size_t size, uint32_t item_count)
{
    if (item_count > BITMAP_WORDS * 64)
        return sort_unique(items, size);
    uint64_t bitmap[BITMAP_WORDS] = {0};
    for (size_t i = 0; i < size; i++)
        bitmap[items[i] / 64] |= (uint64_t)1 << (items[i] % 64);
    uint32_t kept = 0;
    for (uint32_t word = 0; word * 64 < item_count; word++) {
        for (uint64_t bits = bitmap[word]; bits != 0; bits &= bits - 1)
            items[kept++] = word * 64 + (uint32_t)__builtin_ctzll(bits);
    }
    return kept;
}
