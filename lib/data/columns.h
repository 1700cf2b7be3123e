/* Data as a table of columns. */
#ifndef MTV_DATA_COLUMNS_H
#define MTV_DATA_COLUMNS_H

#include "data/column.h"
#include "data/dataset.h"

#define NO_COLUMN UINT32_MAX

enum {
    CODE_LIMIT = 65000,
    COLUMN_LIMIT = 25000,
    CELL_LIMIT = 1 << 30, /* rows times columns */
};

/* Points into the dataset's items and numbers, but not into its rows. */
struct columns {
    struct column *at; /* the attributes in their order, then the plain items */
    uint32_t count, row_count;
};

/* Exact numbers (dataset_load_whole) are cut into about 64 ranges at round numbers, and a word among them
 * counts as no value. A number that is common, or one of few, has a range to itself. Serial numbers are no
 * values. Plain items that at least `item_support` rows have become columns too; UINT32_MAX takes none. Fails
 * past the limits above. */
bool columns_make(struct columns *columns, const struct dataset *dataset, uint32_t item_support,
                  struct error *error);
void columns_free(struct columns *columns);

uint32_t columns_find(const struct columns *columns, const char *name); /* or NO_COLUMN */

#endif
