/* One half of a sentence: some values of a column. */
#ifndef MTV_LINKS_CLAUSE_H
#define MTV_LINKS_CLAUSE_H

#include "mtv-links/study.h"

/* Where a code stands. */
enum side { SIDE_NONE /* empty */, SIDE_CHOSEN, SIDE_OTHER, SIDE_COUNT };

struct clause {
    const struct variable *variable; /* NULL for no clause */
    uint16_t *sides;                 /* an enum side by code of the variable's column; free it */
};

/* `chosen` goes by the variable's axis. */
struct clause clause_of(const struct variable *variable, const bool *chosen);

/* Swaps the chosen values and the others. */
void clause_turn(struct clause *clause);

/* How many values are on that side. */
uint32_t clause_count(struct clause clause, enum side side);

/* Chooses the values anew, to tell the sides of `other` apart in few words: one cut at a round number, or at
 * most MOST_NAMED labels. Only the chosen rows of `within` count. */
void clause_simplify(struct clause *clause, struct clause other, struct clause within, uint32_t row_count);

/* The condition that a row has a code with groups[code] == group. */
struct condition group_condition(const struct variable *variable, const uint16_t *groups, uint32_t group);

static inline enum side clause_side(struct clause clause, uint32_t row)
{
    return clause.variable == NULL ? SIDE_CHOSEN
                                   : (enum side)clause.sides[clause.variable->column->codes[row]];
}

/* Rows, and how many of them have an outcome. */
struct hits {
    double rows, hits;
};

static inline struct hits hits_sum(struct hits one, struct hits other)
{
    return (struct hits){one.rows + other.rows, one.hits + other.hits};
}

/* The bits that it saves to know whether a row is in `part` of `all`; negative if the part has fewer hits. */
double contrast_bits(struct hits part, struct hits all);

#endif
