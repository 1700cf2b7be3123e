/* The parts that new itemsets would join into one, and where they touch each. */
#ifndef MTV_MODEL_MERGE_CLAMPS_H
#define MTV_MODEL_MERGE_CLAMPS_H

#include "model/distribution.h"

/* A literal of an itemset. Where the way between two literals enters or leaves a part, the variable's value 1
 * stands in for one. */
struct clamp {
    struct part *part; /* NULL for a variable that brings no part with it */
    uint32_t key;      /* the part's, or UINT32_MAX */
    uint32_t level;    /* or without a part the variable */
    uint32_t lane;     /* which itemset */
    uint32_t value;
    bool absent;
};

struct clamps {
    struct clamp *at;
    size_t count, capacity;
};

/* Appends those of one itemset: part by part, children before their parents. */
void clamps_add(struct clamps *clamps, const struct distribution *distribution, struct itemset itemset,
                uint32_t lane);

/* By part, level and lane. */
void clamps_sort(struct clamps *clamps);

/* The end of the run of clamps that have the part of `first`. */
const struct clamp *clamps_part_end(const struct clamps *clamps, const struct clamp *first);

#endif
