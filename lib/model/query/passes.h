/* Passes over one chain with evidence on some of its variables, for LANES itemsets at once. */
#ifndef MTV_MODEL_QUERY_PASSES_H
#define MTV_MODEL_QUERY_PASSES_H

#include "base/lanes.h"
#include "model/distribution.h"
#include "model/model.h"

/* A lane whose mass falls below this is scaled up by its inverse, which is exact. */
#define TINY 0x1p-300

/* Each lane stands for its mass times TINY to the power of its scalings. */
struct scaled_lanes {
    struct lanes mass;
    int32_t scalings[LANES];
};

/* Scales one lane of `count` masses until `total`, their sum, is 0 or not TINY. Returns how often. */
int32_t scale_up(struct lanes *masses, uint32_t count, size_t lane, double *total);

struct lane_array {
    struct lanes *at;
    size_t capacity;
};

/* Room for `count` lanes, of which the first are those that the array held. */
struct lanes *lane_room(struct lane_array *array, size_t count);

/* What the itemsets ask of one variable and of the parts below it: a factor for each of its values. */
struct variable_evidence {
    const struct home *home;
    uint32_t variable, arity;
    uint32_t first_factor;
    uint32_t lanes; /* a bit for each that asks anything; the factors of the others are 1 */
};

struct evidence_list {
    struct variable_evidence *at;
    size_t count, capacity;
};

/* The evidence on one part, by level. */
struct evidence_run {
    const struct variable_evidence *first, *end;
    const struct lanes *factors;
    uint32_t lanes; /* of any of it */
};

/* The mean of `count` factors that have these chances. */
static inline struct lanes mean_factor(const struct lanes *factors, const double *chances, uint32_t count)
{
    struct lanes chance = {{0}};
    for (uint32_t value = 0; value < count; value++) {
#pragma GCC unroll 8
        for (size_t lane = 0; lane < LANES; lane++)
            chance.at[lane] += factors[value].at[lane] * chances[value];
    }
    return chance;
}

/* Starts as {0}. */
struct pass_space {
    struct lane_array states, onward, masses, folded;
    uint64_t work; /* counted nanoseconds */
};

void pass_space_free(struct pass_space *space);

/* The chance of the evidence, in each of its lanes. No lane's result depends on the others. */
struct scaled_lanes pass_chance(struct pass_space *space, const struct chain *chain, struct evidence_run run);

/* Adds `share` times p(value | evidence) to `posteriors`, which has the values of all levels but the top. */
void pass_posteriors(struct pass_space *space, const struct chain *chain, struct evidence_run run,
                     struct lanes share, struct lanes *posteriors);

#endif
