/* The counts of a data set that background knowledge is made of. */
#ifndef MTV_DATA_MARGINS_H
#define MTV_DATA_MARGINS_H

#include "data/dataset.h"

struct margins {
    uint64_t rows;       /* 0 if unknown, as for a list of frequencies alone */
    double *frequencies; /* the paper's column margins, by item; NAN where unknown */
    uint64_t *sizes;     /* its row margins: sizes[n] rows have n items; NULL if unknown */
    uint32_t size_count; /* the longest row's size, plus one */
};

struct margins margins_of(const struct dataset *dataset);
struct margins margins_copy(const struct margins *margins, uint32_t item_count);
void margins_free(struct margins *margins);

/* Whether the rows are small orders: most have one item, so that they hold less than half of the pairs that
 * independent items would give them. Any two items are then rare together. False if sizes are unknown. */
bool margins_show_small_orders(const struct margins *margins, const struct items *items);

/* Replaces the sizes by those of `from`, if it knows them. */
void margins_take_sizes(struct margins *margins, const struct margins *from);

/* Moves the frequency of each of `old_count` items to numbers[item]; the rest of `new_count` are unknown. */
void margins_renumber(struct margins *margins, const uint32_t *numbers, uint32_t old_count,
                      uint32_t new_count);

#endif
