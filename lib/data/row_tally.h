/* Counting all the items of some rows, by reading the rows. */
#ifndef MTV_DATA_ROW_TALLY_H
#define MTV_DATA_ROW_TALLY_H

#include "base/indices.h"
#include "data/dataset.h"

/* One thread's scratch space. */
struct row_tally {
    struct indices rows; /* the caller lists them here */
    uint32_t *supports;  /* by item, and zero between calls */
    uint32_t *touched;   /* the items that the rows have */
    uint64_t work;       /* counted nanoseconds; the caller resets it */
};

struct row_tally row_tally_new(const struct dataset *dataset);
void row_tally_free(struct row_tally *tally);

/* Roughly the nanoseconds that so many rows take. */
uint64_t row_tally_work(const struct dataset *dataset, uint32_t row_count);

/* supports[i]: the listed rows that have items[i]. */
void row_tally_count(struct row_tally *tally, const struct dataset *dataset, const uint32_t *items,
                     uint32_t count, uint32_t *supports);

/* The same for all the items of those rows, which it lists in tally->touched. Returns their number. */
uint32_t row_tally_count_all(struct row_tally *tally, const struct dataset *dataset, uint32_t *supports);

#endif
