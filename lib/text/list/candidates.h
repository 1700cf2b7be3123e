/* A list of candidate itemsets, read for a search: counted in data, or trusted as it is. */
#ifndef MTV_TEXT_LIST_CANDIDATES_H
#define MTV_TEXT_LIST_CANDIDATES_H

#include "data/counter.h"
#include "data/tree.h"
#include "text/model/spec.h"

struct candidates {
    struct tree_input itemsets;

    /* Of a trusted list: */
    struct items *items;
    struct margins margins;
    struct count_source evidence;
};

/* Reads a list whose items are the data's, and counts each itemset. */
struct candidates *candidates_count(const char *path, const struct items *items, struct counter *counter,
                                    struct error *error);

/* Reads a list that has `#rows` and a support for each itemset; its `evidence` stands in for data. */
struct candidates *candidates_trust(const char *path, struct error *error);

void candidates_free(struct candidates *candidates);

#endif
