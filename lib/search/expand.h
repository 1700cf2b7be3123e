/* One level of the beam: the most promising extensions of some itemsets by one literal. */
#ifndef MTV_SEARCH_EXPAND_H
#define MTV_SEARCH_EXPAND_H

#include "search/lead.h"

struct leads {
    struct lead *at; /* they own their itemsets */
    size_t count, capacity;
};

/* Takes over the lead's itemset. */
void leads_push(struct leads *leads, struct lead lead);
void leads_clear(struct leads *leads);

/* An extension of parents[parent] by lead.last. Its lead has no itemset yet. */
struct child {
    struct lead lead;
    size_t parent;
};

struct brood {
    struct child *children; /* in an order that does not depend on threads */
    size_t count, capacity;
    struct leads
        closures;  /* parents with all the items that their rows share and the model does not expect */
    uint64_t work; /* counted nanoseconds */
};

/* Scratch space for each thread. */
struct expander;

struct expander *expander_new(const struct model *model, const struct space *space);
void expander_free(struct expander *expander);

/* Appends, for each parent, its best `keep` children by each ranking; from a list, also all that lead on. */
void expand_leads(struct expander *expander, const struct lead *parents, size_t first, size_t end,
                  uint32_t keep, struct brood *brood);
void brood_free(struct brood *brood);

/* Judges leads again, after the model has changed. Returns the counted nanoseconds. */
uint64_t rejudge_leads(struct expander *expander, struct lead *const *leads, size_t count);

#endif
