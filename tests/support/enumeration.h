/* The reference for all fits: the maximum entropy distribution as a table of every possible row, found by
 * Newton's method on that table. It uses nothing of lib/model but its types. */
#ifndef MTV_TESTS_ENUMERATION_H
#define MTV_TESTS_ENUMERATION_H

#include "support/scenario.h"

struct enumeration {
    uint32_t row_count;    /* 2 to the number of items */
    double *probabilities; /* by the row's mask */
};

/* Fits the scenario's background, its known constraints, and the first `summary_count` of its summary. That
 * it converged counts as a check. */
struct enumeration enumeration_fit(const struct scenario *scenario, uint32_t summary_count);

/* The share of each row in a scenario's data. */
struct enumeration enumeration_of_rows(const struct dataset *dataset);
void enumeration_free(struct enumeration *enumeration);

double enumeration_estimate(struct enumeration enumeration, struct itemset itemset);

/* In bits per row. */
double enumeration_entropy(struct enumeration enumeration);

#endif
