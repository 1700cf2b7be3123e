/* Looking for promising itemsets: a beam that grows them a literal at a time, within counted work. */
#ifndef MTV_SEARCH_GREEDY_BEAM_H
#define MTV_SEARCH_GREEDY_BEAM_H

#include "search/greedy/shortlist.h"

struct beam {
    const struct model *model;
    const struct space *space;
    struct expander *expander;
    uint32_t width_limit;

    struct candidates roots; /* the base with each literal that can follow it */
    bool is_wide;            /* there are so many that the beam has twice its least size, or more */
    uint32_t keep;           /* children of each candidate; a wide beam keeps to the first number */
    size_t next_root;        /* when work allows only some of them, they take turns */
    uint32_t next_seed;      /* and so do the itemsets of the summary */

    /* The exploration that is under way: */
    struct candidates level;          /* the parents of the next level; none between explorations */
    struct shortlist lists[RANKINGS]; /* that it was chosen from, until the pool has them */
    size_t size;
    uint64_t level_work;
    double best_estimate;
    uint32_t idle_levels; /* since that rose */
    uint32_t too_wide;    /* itemsets that would pay, but do not fit */
};

struct beam beam_new(const struct model *model, const struct space *space, uint32_t width_limit);
void beam_free(struct beam *beam);

/* Forgets all that would make it explore differently from a new beam. */
void beam_forget(struct beam *beam);

/* One whole exploration, from the start. Offers what it finds to the pool, and returns the counted
 * nanoseconds. Work grows with `effort`. */
uint64_t beam_explore(struct beam *beam, uint32_t effort, struct pool *pool);

/* The same, but just the next level, or the first of a new exploration. The model may change in between. */
uint64_t beam_advance(struct beam *beam, uint32_t effort, struct pool *pool);

#endif
