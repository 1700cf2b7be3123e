/* A quick guess at what a new rule would save, from sums over its rows. */
#ifndef MTV_RULES_MERIT_H
#define MTV_RULES_MERIT_H

#include "rules/softmax.h"

/* A tally is a row of sums over examples. It starts with these, and goes on with the rows that have each
 * value, and then the rows that the rules expect to have it. */
enum tally_field {
    TALLY_FINGERPRINT, /* of a random number above 0 for each example: it tells sets of them apart */
    TALLY_LOSS,        /* of -log p(the row's value) */
    TALLY_VARIANCE,    /* of p (1 - p), over all values */
    TALLY_OBSERVED
};

struct merits {
    const struct examples *examples;
    size_t stride;   /* of a tally */
    double *tallies; /* one per example */
};

/* The examples must outlive it. */
struct merits merits_new(const struct examples *examples);
void merits_free(struct merits *merits);

/* Tallies each example under the rules so far. */
void merits_update(struct merits *merits, const struct softmax *softmax);

void tally_of_cover(const struct merits *merits, struct indices cover, double *tally);
uint64_t tally_support(const struct merits *merits, const double *tally);

static inline const double *tally_expected(const struct merits *merits, const double *tally)
{
    return tally + TALLY_OBSERVED + merits->examples->value_count;
}

/* About the bits that a rule on these rows would save, before its cost. */
double merits_saving(const struct merits *merits, const double *tally);

#endif
