/* Looking for the itemsets that would make the best next rule. */
#ifndef MTV_RULES_BEAM_H
#define MTV_RULES_BEAM_H

#include "base/number.h"
#include "data/itemset_table.h"
#include "rules/merit.h"
#include "rules/price.h"

/* The itemsets that may become rules. */
struct rule_space {
    const struct itemset_table *listed; /* NULL for any; none has an item of the target */
    struct share min_support;           /* of the rows that have a value */
    uint32_t max_size;
    bool absent;
};

struct rule_candidate {
    struct itemset itemset; /* owned */
    uint64_t support;
    double fingerprint; /* of its rows */
    double merit;       /* about the bits that it would gain, by rating_of */
};

struct rule_candidates {
    struct rule_candidate *at;
    size_t count, capacity;
};

void rule_candidates_free(struct rule_candidates *candidates);

/* The best that a beam of `width` itemsets finds, at most so many, best first. No two have the same rows. A
 * halt ends it early. */
struct rule_candidates beam_search(const struct merits *merits, const struct prices *prices,
                                   const struct rule_space *space, size_t width);

#endif
