/* How much itemsets would widen a model, estimated without building anything. */
#ifndef MTV_MODEL_MERGE_WIDTH_ESTIMATE_H
#define MTV_MODEL_MERGE_WIDTH_ESTIMATE_H

#include "model/merge/split_kernels.h"
#include "model/model.h"

enum { WIDTH_BATCH = SPLIT_LANES };

struct width_estimate {
    double states; /* added in all */
    double width;  /* of the widest level that changes */
};

/* For up to WIDTH_BATCH itemsets, in the present order. It is exact for an itemset within one part. With
 * row sizes it has no estimate, and answers 0. Returns the counted nanoseconds. */
uint64_t estimate_widths(const struct model *model, const struct itemset *itemsets, size_t count,
                         struct width_estimate *estimates);

#endif
