/* The most unusual rows of a stream. */
#ifndef MTV_SCORE_SHORTLIST_H
#define MTV_SCORE_SHORTLIST_H

#include "base/heap.h"
#include "data/itemset.h"

struct scored_row {
    uint64_t number;
    double bits, surprise;
    const uint32_t *items;
    uint32_t size;
    double
        *numbers; /* by attribute of the model; NAN where unknown. In a shortlist, its block holds the rest */
    const char *name; /* empty if it has none */
};

/* Starts with its first two members set, and the rest zero. */
struct row_shortlist {
    uint64_t most;
    uint32_t number_count; /* of each row */
    struct scored_row *rows;
    size_t capacity;
    struct heap heap; /* the least surprising first; its count is that of the rows */
};

/* Whether it would keep a row of that surprise. */
bool row_shortlist_wants(const struct row_shortlist *list, double surprise);

/* Copies the row if it wants it. */
void row_shortlist_offer(struct row_shortlist *list, struct scored_row scored);

/* Ends the offers, and puts the rows in order: the most surprising first, and then by number. */
void row_shortlist_sort(struct row_shortlist *list);
void row_shortlist_free(struct row_shortlist *list);

#endif
