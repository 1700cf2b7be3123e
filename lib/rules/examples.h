/* What rules are learnt from: the distinct rows that have a value of the target. */
#ifndef MTV_RULES_EXAMPLES_H
#define MTV_RULES_EXAMPLES_H

#include "data/columns.h"
#include "data/row_lists.h"
#include "rules/target.h"

/* An ordered column, whose ranges count as items. Item `first + i` is the range from the column's value i up,
 * and `first + count + i` the range below that value, with i from 0. An example lists only the narrowest of
 * the first kind that it is in. The items of a column of exact numbers are left out. */
struct scale {
    const struct column *column;
    uint32_t first, count;
    uint8_t *codes; /* by example, as in the column */
};

struct examples {
    struct dataset *distinct; /* without the target's own items */
    uint32_t count;
    uint32_t *values;  /* by example */
    uint32_t *repeats; /* by example: the rows that it stands for */
    uint32_t value_count;
    uint64_t rows;
    uint64_t lone_rows; /* left out for having no item but the target */

    struct scale *scales;
    uint32_t scale_count;
    uint32_t first_range; /* the items before it are those of target_items */

    struct row_lists *lists;
    struct row_tally *covers; /* by thread */
};

/* `columns` give the scales, and must outlive the examples. There may be none. */
struct examples examples_of(const struct dataset *dataset, const struct target *target,
                            const struct columns *columns);
void examples_free(struct examples *examples);

/* The scale of an item that is a range, and its cut. */
const struct scale *examples_scale(const struct examples *examples, uint32_t item);
struct cut scale_cut(const struct scale *scale, uint32_t item);

/* The examples that match the itemset, in rising order; valid until the thread's next call. */
struct indices examples_cover(const struct examples *examples, struct itemset itemset, uint32_t thread);

#endif
