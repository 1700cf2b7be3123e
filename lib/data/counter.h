/* Supports of itemsets in a dataset. */
#ifndef MTV_DATA_COUNTER_H
#define MTV_DATA_COUNTER_H

#include "data/dataset.h"

/* An index of the rows, with scratch space for each thread: `thread` is that of parallel_for, or 0. */
struct counter;

/* The dataset must outlive the counter. */
struct counter *counter_new(const struct dataset *dataset);
void counter_free(struct counter *counter);

/* The rows that support `itemset`; all of them for the empty set. */
uint32_t counter_support(struct counter *counter, struct itemset itemset, uint32_t thread);

#endif
