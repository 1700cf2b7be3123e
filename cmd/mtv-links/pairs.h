/* The pairs of variables that go together in the plain counts. Only these can be links. */
#ifndef MTV_LINKS_PAIRS_H
#define MTV_LINKS_PAIRS_H

#include "mtv-links/tabulate.h"

struct pair {
    uint32_t ends[2]; /* variables; a target is the second */
    double plain_gain;
    double gain;        /* the least so far. Both gains are net of the study's price */
    struct given given; /* what left that gain */
    bool is_direct;
    struct split split; /* the first in the plain counts */
};

/* Starts as {0}; free(pairs.at). */
struct pairs {
    struct pair *at;
    size_t count, capacity;
};

/* With a target, its pairs. Without, all of which neither fixes the other. */
struct pairs find_pairs(const struct study *study);

#endif
