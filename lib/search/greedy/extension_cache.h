/* What the beam remembers of the itemsets that it has extended. Supports never change, and merits only when
 * the model does near them. */
#ifndef MTV_SEARCH_GREEDY_EXTENSION_CACHE_H
#define MTV_SEARCH_GREEDY_EXTENSION_CACHE_H

#include "data/itemset_table.h"
#include "search/greedy/merit_kernels.h"

/* One of the best extensions of an itemset. */
struct extension {
    uint32_t literal;
    uint32_t entry; /* from a list: its place among the node's children */
    uint64_t support;
    double merits[RANKINGS];
    uint64_t judged_at;
};

struct cache_entry {
    struct notable {
        uint32_t item, support;
    } * notable; /* owned: the items that are worth judging, with the rows that they share with the itemset */
    uint32_t notable_count;
    uint32_t uses_left;     /* of those, before all items are counted again */
    struct extension *best; /* owned */
    uint32_t best_count;
    uint32_t keep;      /* how many best extensions were asked for, by each ranking; 0 before there are any */
    uint64_t judged_at; /* the distribution's version then */
};

struct generation {
    struct itemset_table table;
    struct cache_entry *entries; /* by their number in the table */
    size_t capacity;
};

/* Starts as {0}. */
struct extension_cache {
    struct generation young, old;
};

void extension_cache_free(struct extension_cache *cache);

/* The number of the itemset's entry in cache->young, which is empty if it was not remembered. */
size_t extension_cache_recall(struct extension_cache *cache, struct itemset itemset);

/* Forgets the entries that were not recalled since the last call. */
void extension_cache_age(struct extension_cache *cache);

#endif
