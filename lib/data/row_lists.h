/* The counter's index of sparse data: each item's list of rows. */
#ifndef MTV_DATA_ROW_LISTS_H
#define MTV_DATA_ROW_LISTS_H

#include "base/indices.h"
#include "data/dataset.h"

/* Bit columns pay if one cell in this many is set. They then take at most 16 bytes per set cell. */
enum { DENSE_ONE_IN = 128 };

struct row_lists;

/* The dataset must outlive the index. */
struct row_lists *row_lists_new(const struct dataset *dataset);
void row_lists_free(struct row_lists *lists);

/* One thread's scratch space. */
struct row_tally {
    struct indices rows; /* the cover */
    uint32_t *spare_rows;
    uint32_t *supports; /* by item, and zero between calls */
    uint32_t *touched;  /* the items whose support is not zero */
    uint64_t work;      /* counted nanoseconds since the cover was begun */
};

struct row_tally row_tally_new(const struct dataset *dataset);
void row_tally_free(struct row_tally *tally);

/* Makes the rows that support `itemset` the tally's cover. */
void row_lists_cover(const struct row_lists *lists, struct itemset itemset, struct row_tally *tally);

/* supports[i]: the rows of the cover that have items[i]. */
void row_lists_count(const struct row_lists *lists, struct row_tally *tally, const uint32_t *items,
                     uint32_t count, uint32_t *supports);

/* The same for every item that the cover has, which it lists in tally->touched. Returns their number. */
uint32_t row_lists_count_all(const struct row_lists *lists, struct row_tally *tally, uint32_t *supports);

#endif
