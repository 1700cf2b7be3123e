/* Looking for promising itemsets: a beam that grows them a literal at a time, within counted work. */
#ifndef MTV_SEARCH_BEAM_H
#define MTV_SEARCH_BEAM_H

#include "search/expand.h"
#include "search/pool.h"

struct beam {
    const struct model *model;
    const struct space *space;
    struct expander *expander;
    uint32_t width_limit;

    struct leads roots; /* from data: the base with each frequent literal */
    size_t next_root;   /* when work allows only some of them, they take turns */
    uint32_t next_seed; /* and so do the itemsets of the summary */
};

struct beam beam_new(const struct model *model, const struct space *space, uint32_t width_limit);
void beam_free(struct beam *beam);

/* Offers what it finds to the pool, and returns the counted nanoseconds. Work grows with `effort`. */
uint64_t beam_explore(struct beam *beam, uint32_t effort, struct pool *pool);

#endif
