/* Datasets that tests make in memory. */
#ifndef MTV_TESTS_DATASETS_H
#define MTV_TESTS_DATASETS_H

#include "data/dataset.h"

/* A dataset with a copy of the rows. It takes over `items`, and keeps their numbers. */
struct dataset *dataset_from_rows(struct items *items, const struct row *rows, uint32_t row_count);

#endif
