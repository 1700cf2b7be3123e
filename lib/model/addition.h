/* Adding a constraint to a distribution in stages, so that many can be tried and one kept.
 * Until addition_commit, the distribution is only read, and additions may run in parallel. */
#ifndef MTV_MODEL_ADDITION_H
#define MTV_MODEL_ADDITION_H

#include "model/distribution.h"

struct addition {
    struct constraint constraint; /* its itemsets are borrowed */
    struct layout *layout;
    struct group *group; /* NULL if it is too wide */
    double old_entropy;  /* of the groups and lone items that it replaces */
    uint64_t old_states;
    uint64_t work; /* counted nanoseconds */
};

/* Builds the new group, or leaves it NULL if no order within `width_limit` and the memory limit was found.
 * `log_expected` is that of the itemset's present estimate. For `ranks`, see merge_layout. */
struct addition *addition_new(const struct distribution *distribution, const struct constraint *constraint,
                              double log_expected, uint32_t width_limit, const uint32_t *ranks);
void addition_free(struct addition *addition);

/* A few steps on the features near the new one. After it, addition_gain is a lower bound. */
void addition_fit_near(struct addition *addition, const struct distribution *distribution, double slack);

/* Looks for better levels for the constraint's variables, and rebuilds the group if it finds any. */
void addition_tidy(struct addition *addition, const struct distribution *distribution);

/* Fits the whole group. */
enum fit_status addition_fit(struct addition *addition, double slack);

/* The fall in entropy, in nats. */
double addition_gain(const struct addition *addition);

/* Makes the constraint the distribution's last. The addition can then only be freed. */
void addition_commit(struct addition *addition, struct distribution *distribution);

#endif
