/* Small seeded problems for property tests: random rows, and random constraints that those rows meet. */
#ifndef MTV_TESTS_SCENARIO_H
#define MTV_TESTS_SCENARIO_H

#include "base/random.h"
#include "data/dataset.h"
#include "model/model.h"

enum { SCENARIO_ITEM_LIMIT = 16, SCENARIO_CONSTRAINT_LIMIT = 48 };

struct scenario_shape {
    uint32_t items, rows;
    unsigned background;   /* with BACKGROUND_ATTRIBUTES, most items are values of attributes */
    uint32_t known, rules; /* known itemsets, and known rules */
    uint32_t summary;
    bool absent;   /* itemsets have absent items too */
    bool boundary; /* items that are in every row, in none, or implied by others */
    bool tree;     /* constraints lie in cliques of items, each of which shares one item with those before */
    bool lumps;    /* there are two large attributes, and half of the items are plain */
};

struct scenario {
    struct scenario_shape shape;
    struct random random;    /* goes on from where the scenario left it */
    struct dataset *dataset; /* its items are a, b, c, ... */
    struct margins margins;
    uint32_t clique;     /* as a mask: the items that itemsets are drawn from */
    uint32_t clique_end; /* in a tree, the items below it are in some clique */
    struct constraint known[SCENARIO_CONSTRAINT_LIMIT]; /* itemsets, then rules */
    uint32_t known_count;
    struct constraint summary[SCENARIO_CONSTRAINT_LIMIT];
    uint32_t summary_count;
};

/* Also names the case for failed checks. Constraints are distinct, so there may be fewer than asked for. */
struct scenario *scenario_new(struct scenario_shape shape, uint64_t seed);
void scenario_free(struct scenario *scenario);

/* The model of its background. With shape.lumps, attributes are treated as those of very many values are. */
struct model *scenario_model(const struct scenario *scenario, struct error *error);

/* A random itemset of one to `most` items; the caller frees its literals. */
struct itemset scenario_itemset(struct scenario *scenario, uint32_t most);

/* The share of the rows that support `itemset`, counted one by one. */
double scenario_frequency(const struct scenario *scenario, struct itemset itemset);

/* A row or an itemset from a mask, which has bit i for item i. `space` holds SCENARIO_ITEM_LIMIT numbers. */
struct row row_of_mask(uint32_t mask, uint32_t *space);
struct itemset itemset_of_mask(uint32_t mask, uint32_t *space);
uint32_t mask_of_row(struct row row);

/* The mask of the items that `itemset` wants present, or of those that it wants absent. */
uint32_t present_mask(struct itemset itemset);
uint32_t absent_mask(struct itemset itemset);

#endif
