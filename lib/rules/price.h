/* What a rule costs, and how far its weights are held back. formats/rules.md has both scores as formulas. */
#ifndef MTV_RULES_PRICE_H
#define MTV_RULES_PRICE_H

#include "rules/examples.h"
#include "rules/solve.h"

struct prices {
    const struct examples *examples;
    struct prior prior;
    double *shares;       /* of the values in all rows, the largest first */
    double *weight_costs; /* of a rule, by its support, as far as they are worth a table */
    double *item_costs;   /* the bits that name each; infinite for a range that no rule may have */
    uint32_t rank;        /* of the next rule */
};

/* The examples must outlive them. Those with scales get the score for ranges. */
struct prices prices_new(const struct examples *examples);
void prices_free(struct prices *prices);

/* In bits. */
double price_of(const struct prices *prices, struct itemset itemset, uint64_t support);

/* What candidates are ranked by: the gain, and with scales less a part for each item but the first. */
double rating_of(const struct prices *prices, struct itemset itemset, double gain);

#endif
