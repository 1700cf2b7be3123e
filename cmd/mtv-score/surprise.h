/* How unusual a row is for its size, and why.
 *
 * Each variable's value has a chance, given the rest of the row; the odds of all plain items are first scaled
 * alike to suit the row's size. Every row has some unlikely values, and a large row many. So the surprise is
 * that of finding as many values below some chance as the row has, where the model expects fewer. */
#ifndef MTV_SCORE_SURPRISE_H
#define MTV_SCORE_SURPRISE_H

#include "model/model.h"

enum { MOST_REASONS = 3 };

struct judge;

/* The model must outlive it. */
struct judge *judge_new(const struct model *model);
void judge_free(struct judge *judge);

/* The row's surprise, in bits. Items that the model lacks have the numbers after its own. */
double judge_row(struct judge *judge, struct row row);

/* Itemsets that the last row matches, the costliest first. They own their literals. */
struct reasons {
    struct itemset unseen; /* the items that the model lacks */
    struct itemset at[MOST_REASONS];
    uint32_t
        likelier[MOST_REASONS]; /* an item that the rest of the row suggests in place of one, or NO_ITEM */
    uint32_t count;
};

/* `cells` are those of a table's row, and empty for a basket. Where a reason is about an attribute of which
 * they have a value, it names that value, and not another range or one that the row lacks. A table's row gets
 * weak reasons only if it has no strong one, and is not explained already. */
struct reasons judge_reasons(struct judge *judge, struct row cells, bool is_explained);
void reasons_free(struct reasons *reasons);

#endif
