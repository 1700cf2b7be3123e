/* The counter's index of sparse data: each item's list of rows. */
#ifndef MTV_DATA_ROW_LISTS_H
#define MTV_DATA_ROW_LISTS_H

#include "data/row_tally.h"

/* Bit columns pay if one cell in this many is set. They then take at most 16 bytes per set cell. */
enum { DENSE_ONE_IN = 128 };

struct row_lists;

/* The dataset must outlive the index. */
struct row_lists *row_lists_new(const struct dataset *dataset);
void row_lists_free(struct row_lists *lists);

/* Lists the rows that support `itemset` in the tally. */
void row_lists_cover(const struct row_lists *lists, struct itemset itemset, struct row_tally *tally);

/* As row_tally_count, and quicker for a few items. */
void row_lists_count(const struct row_lists *lists, struct row_tally *tally, const uint32_t *items,
                     uint32_t count, uint32_t *supports);

#endif
