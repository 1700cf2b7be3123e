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
    free(space->ones.at);
    free(space->states.at);
    free(space->onward.at);
    free(space->masses.at);
}

struct lanes evidence_chance(const struct variable_evidence *evidence, const struct lanes *factors,
                             const double *chances)
{
    struct lanes chance = {{0}};
    for (uint32_t value = 0; value < evidence->arity; value++) {
        for (size_t lane = 0; lane < LANES; lane++)
            chance.at[lane] += factors[evidence->first_factor + value].at[lane] * chances[value];
    }
    return chance;
}

/* The factors of a level without evidence. */
static const struct lanes *ones(struct pass_space *space, uint32_t arity)
{
    const size_t filled = space->ones.capacity;
    lane_room(&space->ones, arity);
    for (size_t i = filled; i < space->ones.capacity; i++)
        space->ones.at[i] = lanes_of(1);
    return space->ones.at;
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
        kernels->forward(chain, level,
                         has_evidence ? run.factors + run.first->first_factor : ones(space, level->arity),
                         from, to);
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
        const struct lanes single = evidence_chance(
            evidence, run.factors, chain->means + chain->trellis->levels[evidence->home->level].first_value);
        for (uint32_t lanes = evidence->lanes & ~repeatedly; lanes != 0; lanes &= lanes - 1) {
            const size_t lane = (size_t)__builtin_ctz(lanes);
            chance.mass.at[lane] = single.at[lane];
            chance.scalings[lane] = 0;
        }
    }
    space->work += 30 * (uint64_t)(run.end - run.first);
    return chance;
}

static void add_shares(const struct lanes *masses, uint32_t arity, struct lanes share,
                       struct lanes *posteriors)
{
    struct lanes total = lanes_of(1e-305);
    for (uint32_t value = 0; value < arity; value++) {
        for (size_t lane = 0; lane < LANES; lane++)
            total.at[lane] += masses[value].at[lane];
    }
    for (size_t lane = 0; lane < LANES; lane++)
        share.at[lane] /= total.at[lane];
    for (uint32_t value = 0; value < arity; value++) {
        for (size_t lane = 0; lane < LANES; lane++)
            posteriors[value].at[lane] += masses[value].at[lane] * share.at[lane];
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
    for (uint32_t i = trellis->level_count; i-- > 0;) {
        const struct level *level = &trellis->levels[i];
        const bool has_evidence = run.first < run.end && run.end[-1].home->level == i;
        struct lanes *masses = lane_room(&space->masses, level->arity);
        kernels->backward(chain, level,
                          has_evidence ? run.factors + run.end[-1].first_factor : ones(space, level->arity),
                          space->states.at + level->first_state, after, before, masses);
        if (i != part->top)
            add_shares(masses, level->arity, share,
                       posteriors + level->first_value - (i > part->top ? part_top_arity(part) : 0));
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
