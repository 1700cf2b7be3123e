/* All rows of binary data, in memory. */
#ifndef MTV_DATA_DATASET_H
#define MTV_DATA_DATASET_H

#include "data/binary.h"

#define ROW_LIMIT (UINT32_MAX - 1) /* rows that a dataset holds; streams have no limit */

struct dataset {
    struct items *items; /* owned */
    uint32_t row_count;
    size_t *starts;     /* row r is cells[starts[r]..starts[r + 1]) */
    uint32_t *cells;    /* items */
    uint32_t *supports; /* of each item */

    /* The rows' details. NULL unless it was loaded whole; `numbers` also if it has none. */
    double **numbers; /* by attribute: NULL, or each row's exact number, NAN if it has none */
    struct dataset_details *details;
};

/* Reads binary data from a path (NULL and "-" mean standard input). Its items are in the order of
 * items_sort, and no row has two values of one attribute. Data with no rows is accepted. */
struct dataset *dataset_load(const char *path, struct error *error);

/* The same, numbered by a copy of `items` (a model's, say); the data's other items follow those. The copy
 * keeps its attributes, but one of which some row has two values is left without items. */
struct dataset *dataset_load_numbered(const char *path, const struct items *items, struct error *error);

/* dataset_load with the rows' names and exact numbers. */
struct dataset *dataset_load_whole(const char *path, struct error *error);
struct dataset *dataset_read(struct input *input, struct error *error); /* whole, from an open input */

/* NULL if the row has none. */
const char *dataset_row_name(const struct dataset *dataset, uint32_t row);

/* A row's details, for binary_write_whole_row. They are valid until the next call. */
struct row_details dataset_row_details(struct dataset *dataset, uint32_t row);

void dataset_free(struct dataset *dataset);

static inline struct row dataset_row(const struct dataset *dataset, uint32_t row)
{
    const size_t start = dataset->starts[row];
    return (struct row){dataset->cells + start, (uint32_t)(dataset->starts[row + 1] - start)};
}

#endif
