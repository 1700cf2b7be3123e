#include "rules/merit.h"

#include "base/lanes.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/threads.h"

#include <math.h>
#include <string.h>

enum {
    FINGERPRINT_BITS = 20, /* so that sums over 2^32 examples are exact */
    UPDATED_AT_ONCE = 2048,
};

#define LEAST_EXPECTED 1e-9 /* rows; less than that is rounding */

struct merits merits_new(const struct examples *examples)
{
    const size_t stride = padded(TALLY_OBSERVED + 2 * (size_t)examples->value_count);
    const struct merits merits = {examples, stride,
                                  allocate_aligned(examples->count * stride, sizeof(double))};
    memset(merits.tallies, 0, examples->count * stride * sizeof(double));
    for (uint32_t e = 0; e < examples->count; e++) {
        double *tally = merits.tallies + e * stride;
        tally[TALLY_FINGERPRINT] = (double)(scramble(e) >> (64 - FINGERPRINT_BITS)) + 1;
        tally[TALLY_OBSERVED + examples->values[e]] = examples->repeats[e];
    }
    return merits;
}

void merits_free(struct merits *merits)
{
    free(merits->tallies);
}

struct update {
    const struct merits *merits;
    const struct softmax *softmax;
    const double *probabilities;
};

static void update_some(void *context, size_t part, uint32_t thread)
{
    (void)thread;
    const struct update *update = context;
    const struct examples *examples = update->merits->examples;
    for (size_t e = part * UPDATED_AT_ONCE; e < MIN((part + 1) * UPDATED_AT_ONCE, examples->count); e++) {
        const double *probabilities =
            update->probabilities + update->softmax->cell_of[e] * update->softmax->stride;
        const double rows = examples->repeats[e];
        double *tally = update->merits->tallies + e * update->merits->stride;
        double *expected = tally + TALLY_OBSERVED + examples->value_count;
        double variance = 0;
        for (uint32_t v = 0; v < examples->value_count; v++) {
            expected[v] = rows * probabilities[v];
            variance += expected[v] * (1 - probabilities[v]);
        }
        tally[TALLY_VARIANCE] = variance;
        tally[TALLY_LOSS] = -rows * log(probabilities[examples->values[e]]);
    }
}

void merits_update(struct merits *merits, const struct softmax *softmax)
{
    double *probabilities = softmax_probabilities(softmax);
    struct update update = {merits, softmax, probabilities};
    parallel_for(merits->examples->count / UPDATED_AT_ONCE + 1, update_some, &update);
    free(probabilities);
}

void tally_of_cover(const struct merits *merits, struct indices cover, double *tally)
{
    SIMD_PICK(softmax_kernels)->gather(cover, merits->tallies, merits->stride, tally);
}

uint64_t tally_support(const struct merits *merits, const double *tally)
{
    double rows = 0;
    for (uint32_t v = 0; v < merits->examples->value_count; v++)
        rows += tally[TALLY_OBSERVED + v];
    return (uint64_t)rows;
}

/* The divergence of the observed rows from the expected is what the rule's own weights are sure to save, and
 * is exact if all its rows have the same probabilities. The more they differ, the smaller is the variance
 * beside that of such rows, and the more the same deviation is worth. The deviation is added to both
 * variances, as in Bernstein's inequality, so that one surprising row among certain ones is not overrated. */
double merits_saving(const struct merits *merits, const double *tally)
{
    const double *observed = tally + TALLY_OBSERVED;
    const double *expected = tally_expected(merits, tally);
    double rows = 0;
    double squares = 0;
    double deviation = LEAST_EXPECTED;
    double divergence = 0;
    for (uint32_t v = 0; v < merits->examples->value_count; v++) {
        rows += observed[v];
        squares += expected[v] * expected[v];
        deviation += fabs(observed[v] - expected[v]) / 3;
        if (observed[v] > 0)
            divergence += observed[v] * log(observed[v] / MAX(expected[v], LEAST_EXPECTED));
    }
    const double boost = (rows - squares / rows + deviation) / (tally[TALLY_VARIANCE] + deviation);
    return MIN(divergence * boost, tally[TALLY_LOSS]) / M_LN2;
}
