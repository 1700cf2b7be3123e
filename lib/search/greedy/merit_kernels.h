/* Two cheap guesses at what adding X ∪ {y} would gain, for many y at once. */
#ifndef MTV_SEARCH_GREEDY_MERIT_KERNELS_H
#define MTV_SEARCH_GREEDY_MERIT_KERNELS_H

#include "base/lanes.h"
#include "base/simd.h"

#include <stdint.h>

enum ranking {
    /* The paper's: how far the itemset's frequency is from its estimate. It leaves all other weights as they
     * are, and so misses most of the gain when X and y nearly always occur together. */
    BY_SURPRISE,
    /* How far the 2x2 table of X and y is from the model's, beyond what X alone is; raised where the
     * estimate is off by many rows. */
    BY_ASSOCIATION,
    RANKINGS
};

/* Frequencies and estimates of X, and arrays over y, which are padded. */
struct merit_table {
    double frequency, log_estimate;
    double *joint_frequencies; /* of X ∪ {y} */
    double *conditionals;      /* p(y | X) */
    double *own_frequencies, *own_estimates;
    double *merits[RANKINGS]; /* results: in nats per row */
};

struct merit_kernels {
    void (*judge)(const struct merit_table *table, size_t count);

    /* Turns each p(y | X) into the nats by which the support of y surprises, among the `rows` that have X.
     * It is rough, and ten times as quick as `judge`. */
    void (*screen)(float *values, const uint32_t *supports, float rows, size_t count);
};

SIMD_DECLARE(merit_kernels);

#endif
