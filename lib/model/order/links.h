/* Which itemsets of a part ask what of which variables: the graph that orders and trellises are built on. */
#ifndef MTV_MODEL_ORDER_LINKS_H
#define MTV_MODEL_ORDER_LINKS_H

#include "data/itemset.h"
#include "model/lump.h"

/* An itemset whose presence in a row adds `coefficient` to a feature. A rule has two terms. */
struct term {
    struct itemset itemset;
    uint32_t feature;
    double coefficient;
};

/* One literal of a term, seen from its variable. */
struct term_literal {
    uint32_t term;
    uint32_t value; /* as a choice of the variable's level */
    bool absent;
};

/* Variables are numbered here by their place in the list that links_new was given, and called nodes. */
struct links {
    uint32_t node_count;
    uint32_t *variables;        /* by node */
    uint32_t *arities;          /* by node: the number of its choices */
    struct lump **lumps;        /* by node */
    uint32_t *condition_starts; /* by node, into `conditions`, which are in the order of their terms */
    struct term_literal *conditions;

    uint32_t term_count;
    uint32_t *term_starts; /* by term, into `term_nodes`, which has one node per literal */
    uint32_t *term_nodes;
};

/* `listed` must hold the variable of every literal of the terms. */
struct links links_new(const struct background *background, struct indices listed, const struct term *terms,
                       uint32_t term_count);
void links_free(struct links *links);

#endif
