/* A trellis with weights, as the Markov chain that they define.
 *
 * A path has a probability in proportion to exp(sum of its features' weights); a weight is the logarithm of
 * the paper's u, v or w. Weights can be far beyond the range of exp, so they are turned once, in the log
 * domain, into the probability of each edge given its state. All else works on those. */
#ifndef MTV_MODEL_FIT_CHAIN_H
#define MTV_MODEL_FIT_CHAIN_H

#include "model/trellis.h"

struct chain {
    const struct trellis *trellis;
    double *weights; /* by feature */

    /* What chain_update derives from the weights: */
    double log_normaliser;
    double *means;   /* by feature: its expected value */
    double *chances; /* by edge: p(edge | its state) */
    double *flows;   /* by edge: p(edge) */
    double *reach;   /* by state: p(state) */

    double *scratch;
};

/* All weights are 0, and nothing is derived yet. `trellis` must outlive it. */
struct chain chain_new(const struct trellis *trellis);
void chain_free(struct chain *chain);

/* One backward and one forward pass. */
void chain_update(struct chain *chain);

/* Writes the covariance of features[i] and features[j] to matrix[i * stride + j] for i <= j; stride is
 * padded(count). It is quickest when features come in the order of their levels. The result is void once a
 * halt is overdue. */
void chain_covariance(const struct chain *chain, const uint32_t *features, uint32_t count, double *matrix);

#endif
