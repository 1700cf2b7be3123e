/* What a search is told: the itemsets that it may choose from, their supports, and how hard to look. */
#ifndef MTV_SEARCH_SPACE_H
#define MTV_SEARCH_SPACE_H

#include "base/halt.h"
#include "data/counter.h"
#include "data/tree.h"
#include "model/model.h"

struct space {
    struct counter *counter; /* if NULL, the candidates are those listed in `tree` */
    struct tree *tree;
    struct itemset base; /* every candidate contains it */
    uint64_t min_support;
    uint32_t max_size;
    bool absent;       /* with a counter: candidates may have absent items */
    bool *is_left_out; /* by item, for the default search with a counter; or NULL */
};

#define ALL_STEPS UINT64_MAX

enum { DEFAULT_WIDTH = 96, DEFAULT_EFFORT = 4, MOST_EFFORT = 4096 };

struct search_options {
    bool paper;      /* the paper's exact search; the next three are for the default one */
    uint32_t width;  /* the most states at any level */
    uint32_t effort; /* scales the work of each step */
    bool prune;
    uint64_t steps;                             /* how many more itemsets the summary is to have */
    void (*on_step)(const struct model *model); /* or NULL */
};

static inline bool wants_more(const struct model *model, uint64_t goal)
{
    return model->summary_count < goal && halt_requested() == HALT_NONE;
}

/* Makes the listed itemsets that are within the space's limits its candidates, and empties the list. */
void space_take_list(struct space *space, const struct model *model, struct tree_input *list);

/* Frees all but the counter. */
void space_free(struct space *space);

/* An itemset, as a search passes it on. */
struct counted_itemset {
    struct itemset itemset;
    uint64_t support;
};

/* False if `literal` is about the same variable as one of the itemset's. Such an itemset could only
 * contradict itself, or restate that an attribute has one value. */
bool space_can_extend(const struct model *model, struct itemset itemset, uint32_t literal);

/* False if the model has the itemset already, as a constraint or as a margin. */
bool space_is_new(const struct model *model, struct itemset itemset);

/* The constraint that a candidate would become; its itemset is borrowed. */
struct constraint counted_constraint(const struct model *model, struct counted_itemset candidate);

/* An itemset that could be added next. */
struct suggestion {
    struct constraint constraint; /* owns its itemset */
    double merit;                 /* the gain that the search reckoned with, in bits */
};

struct suggestion suggestion_of(const struct model *model, struct counted_itemset candidate, double merit);

#endif
