#include "model/query/passes.h"

#include "base/memory.h"
#include "model/fit/chain_kernels.h"

#include <string.h>

int32_t scale_up(struct lanes *masses, uint32_t count, size_t lane, double *total)
{
    int32_t scalings = 0;
    for (; *total > 0 && *total < TINY; *total /= TINY, scalings++) {
        for (uint32_t i = 0; i < count; i++)
            masses[i].at[lane] /= TINY;
    }
    return scalings;
}

struct lanes *lane_room(struct lane_array *array, size_t count)
{
    if (count > array->capacity) {
        const struct lane_array old = *array;
        array->capacity = count + count / 4 + LANES;
        array->at = allocate_aligned(array->capacity, sizeof *array->at);
        if (old.at != NULL)
            memcpy(array->at, old.at, old.capacity * sizeof *old.at);
        free(old.at);
    }
    return array->at;
}

void pass_space_free(struct pass_space *space)
{
    free(space->states.at);
    free(space->onward.at);
    free(space->masses.at);
    free(space->folded.at);
}

/* The factors of a level's choices, from those of its values; NULL stands for a level without evidence. */
static const struct lanes *choice_factors(struct pass_space *space, const struct level *level,
                                          const struct lanes *factors)
{
    if (factors != NULL && level->lump == NULL)
        return factors;
    struct lanes *folded = lane_room(&space->folded, level->arity);
    for (uint32_t choice = 0; choice < level->arity; choice++)
        folded[choice] = lanes_of(1);
    if (factors == NULL)
        return folded;
    struct lanes lumped = {{0}};
    double total = 0; /* 1 but for rounding, which must not show in a lane that asks nothing */
    for (uint32_t value = 0; value < level->lump->value_count; value++) {
        const struct route route = level->lump->routes[value];
        if (!level_is_lump(level, route.choice)) {
            folded[route.choice] = factors[value];
            continue;
        }
        total += route.share;
        for (size_t lane = 0; lane < LANES; lane++)
            lumped.at[lane] += factors[value].at[lane] * route.share;
    }
    for (size_t lane = 0; lane < LANES; lane++)
        folded[level->arity - 1].at[lane] = lumped.at[lane] / total;
    space->work += 4 * (uint64_t)level->lump->value_count;
    return folded;
}

/* Goes from the level of the first evidence to level `last`. If `keep`, the masses of all states are left in
 * space->states. */
static struct scaled_lanes pass_forward(struct pass_space *space, const struct chain *chain,
                                        struct evidence_run run, uint32_t last, bool keep)
{
    const struct chain_kernels *kernels = SIMD_PICK(chain_kernels);
    const struct trellis *trellis = chain->trellis;
    const uint32_t first = run.first->home->level;
    const struct level *level = &trellis->levels[first];
    struct lanes *states =
        lane_room(&space->states, keep ? trellis->state_count : 2 * (size_t)trellis->most_states);
    struct lanes *from = keep ? states + level->first_state : states;
    for (uint32_t state = keep ? 0 : level->first_state; state < level[1].first_state; state++)
        states[keep ? state : state - level->first_state] = lanes_of(chain->reach[state]);
    space->work += trellis->levels[last + 1].first_edge - level->first_edge + 20 * (last - first);

    struct scaled_lanes chance = {.mass = lanes_of(1)};
    for (uint32_t i = first; i <= last; i++, level++) {
        const bool has_evidence = run.first < run.end && run.first->home->level == i;
        struct lanes *to = keep             ? states + level[1].first_state
                           : from == states ? states + trellis->most_states
                                            : states;
        const struct lanes *factors = has_evidence ? run.factors + run.first->first_factor : NULL;
        kernels->forward(chain, level, choice_factors(space, level, factors), from, to);
        from = to;
        if (!has_evidence)
            continue;
        struct lanes totals = kernels->total(to, level[1].width);
        for (uint32_t lanes = run.first++->lanes; lanes != 0; lanes &= lanes - 1) {
            const size_t lane = (size_t)__builtin_ctz(lanes);
            chance.scalings[lane] += scale_up(to, level[1].width, lane, &totals.at[lane]);
            chance.mass.at[lane] = totals.at[lane];
        }
    }
    return chance;
}

/* A lane that asks of just one variable needs no pass: the chain has the means of its values. */
struct scaled_lanes pass_chance(struct pass_space *space, const struct chain *chain, struct evidence_run run)
{
    uint32_t once = 0, repeatedly = 0;
    for (const struct variable_evidence *evidence = run.first; evidence < run.end; evidence++) {
        repeatedly |= once & evidence->lanes;
        once |= evidence->lanes;
    }
    struct evidence_run span = run;
    while (span.first < span.end && (span.first->lanes & repeatedly) == 0)
        span.first++;
    while (span.first < span.end && (span.end[-1].lanes & repeatedly) == 0)
        span.end--;
    struct scaled_lanes chance = {0};
    if (repeatedly != 0)
        chance = pass_forward(space, chain, span, span.end[-1].home->level, false);

    for (const struct variable_evidence *evidence = run.first; evidence < run.end; evidence++) {
        if ((evidence->lanes & ~repeatedly) == 0)
            continue;
        const struct level *level = &chain->trellis->levels[evidence->home->level];
        const struct lanes single =
            mean_factor(choice_factors(space, level, run.factors + evidence->first_factor),
                        chain->means + level->first_value, level->arity);
        for (uint32_t lanes = evidence->lanes & ~repeatedly; lanes != 0; lanes &= lanes - 1) {
            const size_t lane = (size_t)__builtin_ctz(lanes);
            chance.mass.at[lane] = single.at[lane];
            chance.scalings[lane] = 0;
        }
    }
    space->work += 30 * (uint64_t)(run.end - run.first);
    return chance;
}

/* `masses` are by choice, and `posteriors` by value. The lump's mass goes to its values by their shares,
 * times their `factors` unless that is NULL; `lumped` is the sum of those products. */
static void add_shares(const struct level *level, const struct lanes *masses, struct lanes share,
                       const struct lanes *factors, struct lanes lumped, struct lanes *posteriors)
{
    struct lanes total = lanes_of(1e-305);
    for (uint32_t choice = 0; choice < level->arity; choice++) {
        for (size_t lane = 0; lane < LANES; lane++)
            total.at[lane] += masses[choice].at[lane];
    }
    for (size_t lane = 0; lane < LANES; lane++)
        share.at[lane] /= total.at[lane];
    for (size_t lane = 0; level->lump != NULL && lane < LANES; lane++)
        lumped.at[lane] = masses[level->arity - 1].at[lane] / (lumped.at[lane] + 1e-305);
    for (uint32_t value = 0; value < level_value_count(level); value++) {
        const struct route route = lump_route(level->lump, value);
        struct lanes mass = masses[route.choice];
        if (level_is_lump(level, route.choice))
            for (size_t lane = 0; lane < LANES; lane++)
                mass.at[lane] =
                    lumped.at[lane] * route.share * (factors != NULL ? factors[value].at[lane] : 1);
        for (size_t lane = 0; lane < LANES; lane++)
            posteriors[value].at[lane] += mass.at[lane] * share.at[lane];
    }
}

static void pass_backward(struct pass_space *space, const struct chain *chain, struct evidence_run run,
                          struct lanes share, struct lanes *posteriors)
{
    const struct chain_kernels *kernels = SIMD_PICK(chain_kernels);
    const struct trellis *trellis = chain->trellis;
    struct lanes *after = lane_room(&space->onward, 2 * (size_t)trellis->most_states);
    struct lanes *before = after + trellis->most_states;
    after[0] = lanes_of(1);
    const struct part *part = run.first->home->part;
    posteriors += part->value_count - (part->top != NO_LEVEL ? part_top_arity(part) : 0);
    for (uint32_t i = trellis->level_count; i-- > 0;) {
        const struct level *level = &trellis->levels[i];
        const bool has_evidence = run.first < run.end && run.end[-1].home->level == i;
        struct lanes *masses = lane_room(&space->masses, level->arity);
        const struct lanes *factors = has_evidence ? run.factors + run.end[-1].first_factor : NULL;
        const struct lanes *allowed = choice_factors(space, level, factors);
        kernels->backward(chain, level, allowed, space->states.at + level->first_state, after, before,
                          masses);
        if (i != part->top) {
            posteriors -= level_value_count(level);
            add_shares(level, masses, share, factors, allowed[level->arity - 1], posteriors);
        }
        if (has_evidence) {
            struct lanes totals = kernels->total(before, level->width);
            for (size_t lane = 0; lane < LANES; lane++)
                scale_up(before, level->width, lane, &totals.at[lane]);
            run.end--;
        }
        struct lanes *const passed = after;
        after = before;
        before = passed;
    }
    space->work += trellis->edge_count + 30 * (uint64_t)trellis->level_count;
}

void pass_posteriors(struct pass_space *space, const struct chain *chain, struct evidence_run run,
                     struct lanes share, struct lanes *posteriors)
{
    pass_forward(space, chain, run, chain->trellis->level_count - 1, true);
    pass_backward(space, chain, run, share, posteriors);
}
