/* The inner loops of counting, on columns of one bit per row. */
#ifndef MTV_DATA_COUNT_KERNELS_H
#define MTV_DATA_COUNT_KERNELS_H

#include "base/simd.h"

#include <stddef.h>
#include <stdint.h>

enum { BLOCK_WORDS = 8, BLOCK_ROWS = 64 * BLOCK_WORDS };

struct bit_block {
    uint64_t words[BLOCK_WORDS];
};

static inline void column_add(struct bit_block *column, uint32_t row)
{
    column[row / BLOCK_ROWS].words[row % BLOCK_ROWS / 64] |= UINT64_C(1) << (row % 64);
}

/* A set of rows. Only blocks that hold a row are kept: blocks[i] is block places[i] of a column. */
struct cover {
    struct bit_block *blocks;
    uint32_t *places;
    uint32_t count;
};

struct count_kernels {
    /* Writes the rows of `from` that are in `column` ^ `flip` to `to`, which may be `from`. */
    void (*narrow)(const struct cover *from, const struct bit_block *column, uint64_t flip, struct cover *to);

    uint32_t (*size)(const struct cover *cover);

    /* supports[i]: the rows of `cover` in the column of items[i]. Columns are `stride` blocks apart. */
    void (*overlaps)(const struct cover *cover, const struct bit_block *columns, size_t stride,
                     const uint32_t *items, uint32_t count, uint32_t *supports);
};

SIMD_DECLARE(count_kernels);

#endif
