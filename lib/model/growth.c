/* A new itemset splits a state in two if rows reach it both with the itemset still possible and with it
 * violated. One pass with a bit per itemset finds those states for a whole batch. */
#include "model/growth.h"

#include "base/memory.h"
#include "model/clamps.h"

#include <string.h>

/* The share by which levels widen where an itemset is carried through them, when that is not counted. */
#define USUAL_SPLIT 0.5

struct reached {
    uint64_t possible, violated;
};

/* What an itemset does to one of the groups that it has. */
struct impact {
    uint32_t first, last; /* levels */
    uint32_t narrowest;   /* width, among those beside its levels */
    uint32_t widest;      /* after the splits */
    uint32_t splits;
    uint32_t group_states, group_width;
};

/* An itemset's largest group is the host; its other groups and lone items go in between the host's levels. */
struct tally {
    struct impact host;
    double guest_states, guest_width;
};

/* counts[lane]: the states that the lane's itemset splits. */
static void count_splits(const struct reached *states, uint32_t width, uint32_t counts[GROWTH_BATCH])
{
    memset(counts, 0, GROWTH_BATCH * sizeof *counts);
    for (uint32_t first = 0; first < width; first += UINT8_MAX) {
        uint64_t bytes[8] = {0}; /* byte b of bytes[i] counts lane 8 * b + i */
        for (uint32_t state = first; state < MIN(width, first + UINT8_MAX); state++) {
            const uint64_t split = states[state].possible & states[state].violated;
#pragma GCC unroll 8
            for (int i = 0; i < 8; i++)
                bytes[i] += (split >> i) & 0x0101010101010101U;
        }
        for (int lane = 0; lane < GROWTH_BATCH; lane++)
            counts[lane] += (uint8_t)(bytes[lane % 8] >> (lane / 8 * 8));
    }
}

static void pass_level(const struct trellis *trellis, const struct level *level, const struct clamp *first,
                       const struct clamp *end, const struct reached *from, struct reached *to)
{
    const uint32_t *next = trellis->next + level->first_edge;
    const uint32_t width = level->width;
    memset(to, 0, level[1].width * sizeof *to);
    for (uint32_t value = 0; value < level->arity; value++, next += width) {
        uint64_t refusing = 0;
        for (const struct clamp *clamp = first; clamp < end; clamp++)
            refusing |= (uint64_t)!clamp_allows(clamp, value) << clamp->lane;
        for (uint32_t state = 0; state < width; state++) {
            to[next[state]].possible |= from[state].possible & ~refusing;
            to[next[state]].violated |= from[state].violated | (from[state].possible & refusing);
        }
    }
}

static uint64_t pass_group(const struct clamp *clamp, const struct clamp *end, uint32_t first, uint32_t last,
                           struct impact *impacts)
{
    const struct trellis *trellis = &clamp->group->trellis;
    struct reached *const space = allocate_aligned(trellis->most_states, 2 * sizeof *space);
    struct reached *from = space;
    for (uint32_t state = 0; state < trellis->levels[first].width; state++)
        from[state] = (struct reached){UINT64_MAX, 0};
    while (clamp->level < first)
        clamp++;
    for (uint32_t i = first; i < last; i++) {
        const struct clamp *here = clamp;
        while (clamp < end && clamp->level == i)
            clamp++;
        struct reached *to = from == space ? space + trellis->most_states : space;
        pass_level(trellis, &trellis->levels[i], here, clamp, from, to);
        from = to;

        const uint32_t width = trellis->levels[i + 1].width;
        uint32_t counts[GROWTH_BATCH];
        count_splits(to, width, counts);
        for (int lane = 0; lane < GROWTH_BATCH; lane++) {
            struct impact *impact = &impacts[lane];
            if (impact->first <= i && i < impact->last) {
                impact->splits += counts[lane];
                impact->widest = MAX(impact->widest, width + counts[lane]);
                impact->narrowest = MIN(impact->narrowest, width);
            }
        }
    }
    free(space);
    return 2 * (uint64_t)(trellis->levels[last].first_edge - trellis->levels[first].first_edge) +
           100 * (uint64_t)(last - first);
}

static void add_guest(struct tally *tally, const struct impact *guest)
{
    tally->guest_states += guest->group_states + guest->splits;
    tally->guest_width = MAX(tally->guest_width, MAX(guest->group_width, guest->widest));
}

static void add_impact(struct tally *tally, const struct impact *impact)
{
    const bool is_host = impact->group_states > tally->host.group_states;
    add_guest(tally, is_host ? &tally->host : impact);
    if (is_host)
        tally->host = *impact;
}

static uint64_t weigh_group(const struct clamp *clamps, const struct clamp *end, struct tally *tallies)
{
    const struct group *group = clamps->group;
    struct impact impacts[GROWTH_BATCH] = {0};
    uint32_t first = UINT32_MAX; /* of the levels that any itemset spans */
    uint32_t last = 0;
    for (const struct clamp *clamp = clamps; clamp < end; clamp++) {
        struct impact *impact = &impacts[clamp->lane];
        if (impact->group_states == 0)
            *impact = (struct impact){clamp->level,
                                      clamp->level,
                                      group->widths[clamp->level],
                                      0,
                                      0,
                                      group->states,
                                      group->trellis.most_states};
        impact->last = clamp->level;
        impact->narrowest = MIN(impact->narrowest, group->widths[clamp->level + 1]);
        if (impact->first < impact->last) {
            first = MIN(first, impact->first);
            last = impact->last;
        }
    }
    const uint64_t work = first < last ? pass_group(clamps, end, first, last, impacts) : 0;
    for (int lane = 0; lane < GROWTH_BATCH; lane++) {
        if (impacts[lane].group_states > 0)
            add_impact(&tallies[lane], &impacts[lane]);
    }
    return work;
}

/* The guests go to the host's narrowest place, or after all of it if that is cheaper. */
static struct growth growth_of(const struct tally *tally)
{
    const struct impact *host = &tally->host;
    if (tally->guest_states == 0)
        return (struct growth){host->splits, host->widest};
    const double there = MAX(host->narrowest, 1) * (1 + USUAL_SPLIT);
    const struct growth inside = {host->splits + (there - 1) * tally->guest_states,
                                  MAX(host->widest, there * tally->guest_width)};
    const struct growth after = {host->splits +
                                     USUAL_SPLIT * (host->group_states / 2.0 + tally->guest_states),
                                 (1 + USUAL_SPLIT) * MAX(host->group_width, tally->guest_width)};
    return inside.states < after.states ? inside : after;
}

uint64_t estimate_growth(const struct distribution *distribution, const struct itemset *itemsets,
                         size_t count, struct growth *growths)
{
    if (distribution->background.bins.count > 0) {
        memset(growths, 0, count * sizeof *growths);
        return 0;
    }
    struct tally tallies[GROWTH_BATCH] = {0};
    struct clamps clamps = {0};
    clamps_gather(&clamps, distribution, itemsets, count);
    uint64_t work = 30 * clamps.count;
    for (const struct clamp *first = clamps.at; first < clamps.at + clamps.count;) {
        const struct clamp *end = clamps_group_end(&clamps, first);
        work += weigh_group(first, end, tallies);
        first = end;
    }
    free(clamps.at);
    for (size_t lane = 0; lane < count; lane++) {
        for (uint32_t i = 0; i < itemsets[lane].size; i++) {
            if (distribution_home(distribution, literal_item(itemsets[lane].literals[i])).group == NULL)
                add_guest(&tallies[lane], &(struct impact){.group_states = 1, .group_width = 1});
        }
        growths[lane] = growth_of(&tallies[lane]);
    }
    return work;
}
