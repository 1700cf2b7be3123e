/* Variables that constraints link so closely that no single one separates them, with their trellis and
 * weights. The chain is the model's distribution of just these variables. */
#ifndef MTV_MODEL_PART_H
#define MTV_MODEL_PART_H

#include "model/background.h"
#include "model/fit/fit.h"
#include "model/order/layout.h"

#define NO_LEVEL UINT32_MAX

/* How the values of a group's variables follow from the tops of their parts, in arrays that are quick to go
 * through. There is a row for each value of each part's variables, but those of its top. */
struct descent {
    uint32_t row_count;
    struct descent_row {
        uint32_t item;      /* NO_ITEM for a value 0 */
        uint32_t top_row;   /* that of the value 0 of its part's top */
        uint32_t top_arity; /* 0 in the root */
        uint32_t first_chance;
    } * rows;
    double *chances; /* of a row's value, given each value of the top */
};

struct part {
    struct trellis trellis;
    struct chain chain;
    struct indices members; /* the model's number of each constraint, rising */
    double *targets;        /* by feature */
    uint32_t *widths;       /* before each level and after the last, not counting row sizes */
    uint32_t states;        /* the sum of those */
    double entropy;         /* in nats, as of the last fit or update */
    double lone_entropy;    /* of its levels, each on its own */
    double lump_entropy;    /* of the values within lumps, which the two above leave out */
    bool is_precise;        /* the last fit was to full precision */

    /* Its place in a group: */
    uint32_t top;        /* the level that it shares with its parent; NO_LEVEL for the root */
    uint32_t rank;       /* 0 for the root, and above its parent's for any other */
    struct part *next;   /* the one of the next rank, or NULL */
    struct chain *given; /* by value of the level `given_top`: the chain of the rows that have it */
    uint32_t given_top;
    uint32_t first_row;     /* in the descent of its group */
    uint32_t value_count;   /* of all its variables */
    struct descent descent; /* of a root */
    uint64_t version;       /* the distribution's, when it got its weights */
};

struct parts {
    struct part **at;
    uint32_t count;
};

/* Builds the trellis of a measured layout. Its variables get their lone weights, and its constraints and row
 * sizes those that they have. The chain is not yet updated. */
struct part *part_new(const struct layout *layout, const struct background *background);
void part_free(struct part *part);

/* Gives the variables the weights that they have in the product of `sources`, whose variables it has all. */
void part_inherit(struct part *part, struct parts sources, const struct background *background);

/* In the order of their levels. free(result.at). */
struct indices part_variables(const struct part *part);

/* Derives the chain and the entropy from the weights. */
void part_update(struct part *part);

/* Makes `given` fit `top` and the weights, or with NO_LEVEL as `top` frees it. */
void part_condition(struct part *part, uint32_t top);

/* The weight and the chance of a value of a level's variable. */
double chain_value_weight(const struct chain *chain, const struct level *level, uint32_t value);

static inline double chain_value_chance(const struct chain *chain, const struct level *level, uint32_t value)
{
    return chain->means[level_feature(level, value)] * lump_route(level->lump, value).share;
}

/* A root counts as hanging from a variable with one value. */
static inline uint32_t part_top_arity(const struct part *part)
{
    return part->top == NO_LEVEL ? 1 : part->trellis.levels[part->top].arity;
}

static inline const struct chain *part_given(const struct part *part, uint32_t top_value)
{
    return part->top == NO_LEVEL ? &part->chain : &part->given[top_value];
}

/* Tells parts apart, whatever their history. */
static inline uint32_t part_key(const struct part *part)
{
    return part->members.count > 0 ? part->members.at[0] : 0;
}

/* The entropy that its constraints save, in nats. */
static inline double part_information(const struct part *part)
{
    return part->lone_entropy - part->entropy;
}

static inline uint32_t part_member_feature(const struct part *part, uint32_t member)
{
    return trellis_first_constraint(&part->trellis) + member;
}

/* The features that a fit may change, in the order of their levels. free(result.at). */
struct indices part_free_features(const struct part *part);

/* Fits all those; see struct fit_goal for `slack`. */
struct fit_result part_fit(struct part *part, double slack);

/* A few steps on just the features that say most about `itemset`: its own values, the members that overlap it
 * most, and row sizes. That gains most of what a whole fit would. See struct fit_goal for `slack` and `bar`.
 * Returns the counted nanoseconds. */
uint64_t part_fit_near(struct part *part, const struct variables *variables,
                       const struct constraint *const *members, struct itemset itemset, double slack,
                       double bar);

#endif
