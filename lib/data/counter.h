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

/* The supports of an itemset with one more item. The arrays are valid until the thread's next call. */
struct extensions {
    uint32_t support; /* of the itemset itself */
    uint32_t count;
    const uint32_t *items;
    const uint32_t *supports;
    uint64_t work; /* roughly the nanoseconds that it took, but counted: the same on every machine */
};

/* Counts itemset ∪ {y} for each y of `among`, and keeps those of support `least` or more, in that order.
 * An item may be listed twice, once for each of its literals. With `among` NULL it counts every item, and the
 * order is fixed but unspecified. */
struct extensions counter_extend(struct counter *counter, struct itemset itemset, const uint32_t *among,
                                 uint32_t among_count, uint32_t least, uint32_t thread);

#endif
