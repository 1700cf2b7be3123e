/* Itemsets with their supports, as a prefix tree. Along a path, and among siblings, literals rise in rank:
 * the rarest come first, so that subtrees are small. */
#ifndef MTV_DATA_TREE_H
#define MTV_DATA_TREE_H

#include "data/itemset.h"
#include "data/margins.h"

struct node {
    struct node *children; /* owned */
    uint64_t support;      /* of one that is not listed, the largest below it */
    uint32_t literal;
    uint32_t child_count;

    /* What the exact search remembers: nothing below was worth more than `ceiling` at `version`. */
    float ceiling;
    uint32_t version;

    bool is_listed;   /* otherwise it only leads to itemsets that are */
    bool is_expanded; /* otherwise its children are yet to be counted */
    bool is_regular;  /* all below it are made of its children's literals, and no more frequent than any of
                         those */
};

struct tree {
    struct node root;
    uint32_t *ranks; /* by literal */
};

/* A tree with nothing but its root. */
struct tree *tree_new(const struct margins *margins, uint32_t item_count);
void tree_free(struct tree *tree);

/* Frees all below a node, and returns how many nodes that were. */
size_t node_clear(struct node *node);

/* Itemsets on their way into a tree. */
struct tree_input {
    uint32_t *words; /* for each itemset: its support in two words, its size, and its literals */
    size_t used, capacity;
    size_t count;
};

void tree_input_add(struct tree_input *input, struct itemset itemset, uint64_t support);

/* Steps through the input: `offset` starts at 0, and is input->used at the end. */
struct itemset tree_input_next(const struct tree_input *input, size_t *offset, uint64_t *support);

void tree_input_set_support(struct tree_input *input, size_t offset, uint64_t support);

/* Makes the itemsets the content of an empty tree, and frees the input. Of repeats the first counts. */
void tree_fill(struct tree *tree, struct tree_input *input);

#endif
