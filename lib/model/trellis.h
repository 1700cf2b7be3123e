/* The graph in which each row of a part is one path. lib/README.md has a picture.
 *
 * Its features are numbered: first the choices of each level in turn, then the part's constraints, then the
 * bins of row sizes. A choice is a value of the level's variable, or a lump of values. */
#ifndef MTV_MODEL_TRELLIS_H
#define MTV_MODEL_TRELLIS_H

#include "model/order/order.h"

#define MEMORY_LIMIT (512.0 * 1024 * 1024) /* bytes that one part may take */

enum { WIDTH_LIMIT = 1 << 20 }; /* states at a level; no wider part would fit in memory */

/* Edges of one level that add `coefficient` to a feature, because they complete a term or a row size. */
struct mark {
    uint32_t feature;
    uint32_t first, count; /* in trellis->marked */
    double coefficient;
};

/* The edge of a choice from a state has the number choice * width + state within its level. */
struct level {
    uint32_t variable;
    uint32_t arity; /* the number of choices */
    uint32_t width;
    uint32_t first_state, first_edge, first_mark;
    uint32_t first_value; /* the feature of choice 0 */
    struct lump *lump;    /* owned; or NULL */
};

static inline uint32_t level_value_count(const struct level *level)
{
    return level->lump != NULL ? level->lump->value_count : level->arity;
}

static inline uint32_t level_feature(const struct level *level, uint32_t value)
{
    return level->first_value + lump_route(level->lump, value).choice;
}

static inline bool level_is_lump(const struct level *level, uint32_t choice)
{
    return level->lump != NULL && choice + 1 == level->arity;
}

/* True for one value of each choice. */
static inline bool level_stands_for_choice(const struct level *level, uint32_t value)
{
    return !level_is_lump(level, lump_route(level->lump, value).choice) || value == level->lump->commonest;
}

struct trellis {
    uint32_t level_count;
    struct level *levels; /* one more closes the ranges; its one state is where all paths end */
    uint32_t *next;       /* by edge: its target, among the states of the next level */
    struct mark *marks;
    uint32_t *marked; /* edges, numbered within their level; those of a mark rise */

    uint32_t feature_count;
    uint32_t state_count, edge_count;
    uint32_t most_states, most_edges; /* of one level */
};

/* True if the trellis of a measured order, with its probabilities, is sure to stay within MEMORY_LIMIT. */
bool trellis_fits(const struct order *order, const struct size_bins *bins);

/* `terms` are those of order->links; their features count from 0, below `constraint_count`. */
struct trellis trellis_build(const struct order *order, const struct term *terms, uint32_t constraint_count,
                             const struct size_bins *bins);
void trellis_free(struct trellis *trellis);

static inline uint32_t trellis_first_constraint(const struct trellis *trellis)
{
    return trellis->levels[trellis->level_count].first_value;
}

#endif
