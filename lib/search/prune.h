/* Dropping the itemsets that later ones have made too little use to pay for themselves. */
#ifndef MTV_SEARCH_PRUNE_H
#define MTV_SEARCH_PRUNE_H

#include "model/model.h"

struct pruner {
    uint64_t *stirred;  /* by variable: the last round in which an itemset with it came or went */
    uint64_t *examined; /* by itemset of the summary: the last round that showed it to pay, or 0 */
    size_t capacity;
    uint32_t count; /* of those */
    uint64_t round;
};

struct pruner pruner_new(const struct model *model);
void pruner_free(struct pruner *pruner);

/* One round over the itemsets that may have lost their use since the last. Returns how many it dropped, and
 * adds the counted nanoseconds to `work`. */
uint32_t prune_summary(struct pruner *pruner, struct model *model, double slack, uint64_t *work);

#endif
