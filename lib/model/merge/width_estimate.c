/* A new itemset splits a state in two if rows reach it both with the itemset still possible and with it
 * violated. One pass with a bit per itemset finds those states for a whole batch. */
#include "model/merge/width_estimate.h"

#include "base/memory.h"
#include "model/merge/clamps.h"

#include <string.h>

/* The share by which levels widen where an itemset is carried through them, when that is not counted. */
#define USUAL_SPLIT 0.5

/* What an itemset does to one of the parts that it has. */
struct impact {
    uint32_t narrowest; /* width, among those beside its levels */
    uint32_t widest;    /* after the splits */
    uint32_t splits;
    uint32_t part_states, part_width;
};

/* An itemset's largest part is the host; its other parts and lone items go in between the host's levels. */
struct tally {
    struct impact host;
    double guest_states, guest_width;
};

/* Passes levels first..last-1. Returns the counted nanoseconds. */
static uint64_t pass_part(const struct clamp *clamp, const struct clamp *end, uint32_t first, uint32_t last,
                          struct splits *splits)
{
    const struct split_kernels *kernels = SIMD_PICK(split_kernels);
    const struct trellis *trellis = &clamp->part->trellis;
    const struct level *levels = trellis->levels;
    reached *refusing = allocate_aligned(levels[last].first_value, sizeof *refusing); /* by feature */
    memset(refusing, 0, levels[last].first_value * sizeof *refusing);
    for (; clamp < end && clamp->level < last; clamp++) {
        const uint64_t bit = split_lane_bit(clamp->lane);
        const struct level *level = &levels[clamp->level];
        const uint32_t own = lump_route(level->lump, clamp->value).choice;
        for (uint32_t choice = 0; choice < level->arity; choice++) {
            if (choice == own && level_is_lump(level, own))
                refusing[level->first_value + choice] |= (reached){0, bit};
            else if ((choice == own) == clamp->absent)
                refusing[level->first_value + choice] |= (reached){bit, bit};
        }
    }
    reached *const space = allocate_aligned(trellis->most_states, 2 * sizeof *space);
    reached *from = space;
    for (uint32_t state = 0; state < levels[first].width; state++)
        from[state] = (reached){UINT64_MAX, 0};
    for (uint32_t i = first; i < last; i++) {
        reached *to = from == space ? space + trellis->most_states : space;
        kernels->pass(trellis, i, refusing + levels[i].first_value, from, to, splits);
        from = to;
    }
    free(space);
    free(refusing);
    return 2 * (uint64_t)(levels[last].first_edge - levels[first].first_edge) +
           100 * (uint64_t)(last - first);
}

static void add_guest(struct tally *tally, const struct impact *guest)
{
    tally->guest_states += guest->part_states + guest->splits;
    tally->guest_width = MAX(tally->guest_width, MAX(guest->part_width, guest->widest));
}

static void add_impact(struct tally *tally, const struct impact *impact)
{
    const bool is_host = impact->part_states > tally->host.part_states;
    add_guest(tally, is_host ? &tally->host : impact);
    if (is_host)
        tally->host = *impact;
}

static uint64_t weigh_part(const struct clamp *clamps, const struct clamp *end, struct tally *tallies)
{
    const struct part *part = clamps->part;
    struct splits splits = {0};
    struct indices lanes = {(uint32_t[WIDTH_BATCH]){0}, 0};
    uint32_t first = UINT32_MAX; /* of the levels that any itemset spans */
    uint32_t last = 0;
    for (const struct clamp *clamp = clamps; clamp < end; clamp++) {
        const uint32_t lane = clamp->lane;
        if (splits.narrowest[lane] == 0) {
            indices_push(&lanes, lane);
            splits.first[lane] = (int32_t)clamp->level;
            splits.narrowest[lane] = (int32_t)part->widths[clamp->level];
        }
        splits.last[lane] = (int32_t)clamp->level;
        splits.narrowest[lane] = MIN(splits.narrowest[lane], (int32_t)part->widths[clamp->level + 1]);
        if (splits.first[lane] < splits.last[lane]) {
            first = MIN(first, (uint32_t)splits.first[lane]);
            last = clamp->level;
        }
    }
    const uint64_t work = first < last ? pass_part(clamps, end, first, last, &splits) : 0;
    for (const uint32_t *lane = lanes.at; lane < lanes.at + lanes.count; lane++)
        add_impact(&tallies[*lane],
                   &(struct impact){(uint32_t)splits.narrowest[*lane], (uint32_t)splits.widest[*lane],
                                    (uint32_t)splits.total[*lane], part->states, part->trellis.most_states});
    return work;
}

/* The guests go to the host's narrowest place, or after all of it if that is cheaper. */
static struct width_estimate estimate_of(const struct tally *tally)
{
    const struct impact *host = &tally->host;
    if (tally->guest_states == 0)
        return (struct width_estimate){host->splits, host->widest};
    const double there = MAX(host->narrowest, 1) * (1 + USUAL_SPLIT);
    const struct width_estimate inside = {host->splits + (there - 1) * tally->guest_states,
                                          MAX(host->widest, there * tally->guest_width)};
    const struct width_estimate after = {host->splits +
                                             USUAL_SPLIT * (host->part_states / 2.0 + tally->guest_states),
                                         (1 + USUAL_SPLIT) * MAX(host->part_width, tally->guest_width)};
    return inside.states < after.states ? inside : after;
}

uint64_t estimate_widths(const struct model *model, const struct itemset *itemsets, size_t count,
                         struct width_estimate *estimates)
{
    const struct distribution *distribution = model->distribution;
    if (distribution->background.bins.count > 0) {
        memset(estimates, 0, count * sizeof *estimates);
        return 0;
    }
    struct tally tallies[WIDTH_BATCH] = {0};
    struct clamps clamps = {0};
    for (uint32_t lane = 0; lane < count; lane++)
        clamps_add(&clamps, distribution, itemsets[lane], lane);
    clamps_sort(&clamps);
    uint64_t work = 40 * clamps.count;
    const struct clamp *clamp = clamps.at;
    while (clamp < clamps.at + clamps.count && clamp->part != NULL) {
        const struct clamp *end = clamps_part_end(&clamps, clamp);
        work += weigh_part(clamp, end, tallies);
        clamp = end;
    }
    for (; clamp < clamps.at + clamps.count; clamp++)
        add_guest(&tallies[clamp->lane], &(struct impact){.part_states = 1, .part_width = 1});
    free(clamps.at);
    for (size_t lane = 0; lane < count; lane++)
        estimates[lane] = estimate_of(&tallies[lane]);
    return work;
}
