/* Itemsets: conditions on a row, each that one item is present or that it is absent. */
#ifndef MTV_DATA_ITEMSET_H
#define MTV_DATA_ITEMSET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A literal is one such condition: twice the item's number, plus one if the item is to be absent. */
static inline uint32_t literal_present(uint32_t item)
{
    return item << 1;
}

static inline uint32_t literal_absent(uint32_t item)
{
    return item << 1 | 1;
}

static inline uint32_t literal_item(uint32_t literal)
{
    return literal >> 1;
}

static inline bool literal_is_absent(uint32_t literal)
{
    return (literal & 1) != 0;
}

/* Literals in rising order, without repeats. Passed by value; it owns its array only where a comment says so.
 */
struct itemset {
    uint32_t *literals;
    uint32_t size;
};

/* The items of one row, in rising order, without repeats. */
struct row {
    const uint32_t *items;
    uint32_t size;
};

/* Sorts items or literals, drops repeats, and returns how many are left. */
uint32_t sort_unique(uint32_t *numbers, size_t count);

/* These own their arrays: free(itemset.literals). */
struct itemset itemset_copy(struct itemset itemset);
struct itemset itemset_union(struct itemset a, struct itemset b);
struct itemset itemset_difference(struct itemset whole, struct itemset part);

/* Writes itemset ∪ {literal} to `space`, which holds itemset.size + 1 literals, and returns it. */
struct itemset itemset_with(struct itemset itemset, uint32_t literal, uint32_t *space);

/* Replaces each item by numbers[item], which must all differ, and sorts again. */
void itemset_renumber(struct itemset itemset, const uint32_t *numbers);

/* Orders itemsets as words are ordered in a dictionary; 0 if they are equal. */
int itemset_compare(struct itemset a, struct itemset b);
bool itemset_has(struct itemset itemset, uint32_t literal);
bool itemset_includes(struct itemset whole, struct itemset part);

bool row_has(struct row row, uint32_t item);
bool row_supports(struct row row, struct itemset itemset);

#endif
