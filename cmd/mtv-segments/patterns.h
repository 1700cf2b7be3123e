/* The rows as the mixture sees them. The items that play a part are features, grouped into variables.
 *
 * A column is a variable, and a row draws at most one of its items. All plain items together are one more,
 * from which a row draws as many items as it has: so a basket's size says nothing of its segment. */
#ifndef MTV_SEGMENTS_PATTERNS_H
#define MTV_SEGMENTS_PATTERNS_H

#include "data/dataset.h"

#define NO_FEATURE UINT32_MAX

struct features {
    uint32_t count, item_count, variable_count;
    uint32_t *of_item; /* NO_FEATURE for an item that plays no part */
    uint32_t *starts;  /* variable v has the features from starts[v] to below starts[v + 1] */
    double *priors;    /* by feature: the rows that each segment is credited with before it has any */
};

/* Leaves out the items for which `is_restated` is true, the very rare ones, and variables of one value. */
struct features features_new(const struct dataset *dataset, const bool *is_restated);
void features_free(struct features *features);

struct pattern {
    struct itemset features; /* plain numbers in place of literals */
    uint32_t copies;
};

/* One block of memory: free(patterns). The features must outlive it. */
struct patterns {
    const struct features *features;
    uint32_t count, rows; /* `rows` is the sum of the copies */
    size_t cells;         /* the sum of the sizes */
    uint32_t *space;      /* where the next pattern's features go */
    struct pattern at[];
};

/* One for each row. The dataset's items past features->item_count play no part. */
struct patterns *patterns_of_rows(const struct dataset *dataset, const struct features *features);

/* The distinct ones among about that share of the rows, in an order that does not depend on theirs. */
struct patterns *patterns_distinct(const struct patterns *rows, double share);

/* What a mixture says of a pattern. */
struct verdict {
    double log_likelihood; /* of one copy */
    double chance;         /* of its likeliest segment */
    uint32_t label;        /* that segment; of equals, the first */
};

/* The patterns whose verdicts have that label. */
struct patterns *patterns_labelled(const struct patterns *all, const struct verdict *verdicts,
                                   uint32_t label);

#endif
