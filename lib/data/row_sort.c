#include "data/row_sort.h"

#include "data/itemset.h"

#include <string.h>

/* Scanning more words costs a row more than comparing its items. */
enum { WORDS_FOR_ANY_ROW = 8, MOST_WORDS = 256 };

uint32_t sort_row(uint32_t *items, size_t size, uint32_t item_count)
{
    const uint32_t words = item_count / 64 + 1;
    if (words > MOST_WORDS || words > WORDS_FOR_ANY_ROW + size)
        return sort_unique(items, size);
    uint64_t bitmap[MOST_WORDS];
    memset(bitmap, 0, words * sizeof *bitmap);
    for (size_t i = 0; i < size; i++)
        bitmap[items[i] / 64] |= (uint64_t)1 << (items[i] % 64);
    uint32_t kept = 0;
    for (uint32_t word = 0; word < words; word++) {
        for (uint64_t bits = bitmap[word]; bits != 0; bits &= bits - 1)
            items[kept++] = word * 64 + (uint32_t)__builtin_ctzll(bits);
    }
    return kept;
}
