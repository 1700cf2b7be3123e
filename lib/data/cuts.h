/* Cutting a column of exact numbers into ranges. */
#ifndef MTV_DATA_CUTS_H
#define MTV_DATA_CUTS_H

#include "data/column.h"

/* Fills the column's count, values and codes from its numbers. */
void cut_numbers(struct column *column, uint32_t row_count);

/* The same with given cuts, which rise. Every range must have a row. */
void cut_numbers_at(struct column *column, uint32_t row_count, const double *cuts, uint32_t cut_count);

/* For qsort. */
int compare_numbers(const void *left, const void *right);

#endif
