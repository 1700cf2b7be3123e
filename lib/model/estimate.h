/* The frequencies that a model predicts. */
#ifndef MTV_MODEL_ESTIMATE_H
#define MTV_MODEL_ESTIMATE_H

#include "model/model.h"

/* Scratch space for one thread. It serves any model. */
struct estimator;

struct estimator *estimator_new(void);
void estimator_free(struct estimator *estimator);

/* Writes the natural logarithm of p(itemsets[i]) to logs[i]; -INFINITY if the model rules it out. Itemsets
 * share passes over the model, so many at once are much faster than one at a time, with the same results. */
void estimate_logs(struct estimator *estimator, const struct model *model, const struct itemset *itemsets,
                   size_t count, double *logs);

/* Writes p(y | itemset) to conditional[y] for every item y, and returns the logarithm of p(itemset). */
double estimate_given(struct estimator *estimator, const struct model *model, struct itemset itemset,
                      double *conditional);

#endif
