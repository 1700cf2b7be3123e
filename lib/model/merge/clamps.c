#include "model/merge/clamps.h"

#include "base/memory.h"

#include <string.h>

static uint64_t place_of(const struct clamp *clamp)
{
    return (uint64_t)clamp->key << 32 | clamp->level;
}

/* A stable pass for each byte in which places differ, which is often just one. */
void clamps_sort(struct clamps *clamps)
{
    const size_t count = clamps->count;
    struct clamp *at = RESERVE(clamps->at, clamps->capacity, 2 * count);
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= place_of(&at[i]) ^ place_of(&at[0]);
    for (int shift = 0; shift < 64; shift += 8) {
        if ((uint8_t)(differing >> shift) == 0)
            continue;
        uint32_t starts[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(place_of(&at[i]) >> shift) + 1]++;
        for (size_t byte = 1; byte <= UINT8_MAX; byte++)
            starts[byte] += starts[byte - 1];
        for (size_t i = 0; i < count; i++)
            at[count + starts[(uint8_t)(place_of(&at[i]) >> shift)]++] = at[i];
        memcpy(at, at + count, count * sizeof *at);
    }
}

static void push(struct clamps *clamps, struct clamp clamp)
{
    if (clamps->count == clamps->capacity)
        RESERVE(clamps->at, clamps->capacity, clamps->count + 1);
    clamps->at[clamps->count++] = clamp;
}

/* Until it is settled, a clamp has no part, and its variable as its level. */
static const struct home *home_of(const struct distribution *distribution, const struct clamp *unsettled)
{
    return &distribution->homes[unsettled->level];
}

static const struct home *deepest_home(const struct clamps *clamps, const struct distribution *distribution,
                                       size_t first)
{
    const struct home *deepest = home_of(distribution, &clamps->at[first]);
    for (size_t i = first + 1; i < clamps->count; i++) {
        if (home_of(distribution, &clamps->at[i])->rank > deepest->rank)
            deepest = home_of(distribution, &clamps->at[i]);
    }
    return deepest;
}

/* Settles the clamps from `first` on that lie deepest in their group, and returns the end of those. */
static size_t settle_deepest(struct clamps *clamps, const struct distribution *distribution, size_t first)
{
    const struct home *deepest = deepest_home(clamps, distribution, first);
    struct part *part = deepest->part;
    const uint32_t top =
        part != NULL && part->top != NO_LEVEL ? part->trellis.levels[part->top].variable : UINT32_MAX;
    bool has_several = false, goes_on = false;
    for (const struct clamp *clamp = clamps->at + first; clamp < clamps->at + clamps->count; clamp++) {
        const struct home *home = home_of(distribution, clamp);
        has_several = has_several || (home->group == deepest->group && home != deepest);
        goes_on = goes_on || (home->group == deepest->group && home->part != part && clamp->level != top);
    }
    const bool is_joined =
        part != NULL && (has_several || !distribution->background.separates[deepest - distribution->homes]);
    size_t end = first;
    for (size_t i = first; i < clamps->count; i++) {
        struct clamp clamp = clamps->at[i];
        const struct home *home = home_of(distribution, &clamp);
        if (home->group != deepest->group || (goes_on && home->part != part))
            continue;
        if (is_joined) {
            clamp.level = home->part == part ? home->level : part->top;
            clamp.part = part;
            clamp.key = part_key(part);
        }
        clamps->at[i] = clamps->at[end];
        clamps->at[end++] = clamp;
    }
    if (part != NULL && goes_on) {
        const uint32_t lane = clamps->at[first].lane;
        push(clamps, clamps->at[end]);
        clamps->at[end++] = (struct clamp){part, part_key(part), part->top, lane, 1, false};
        push(clamps, (struct clamp){NULL, UINT32_MAX, top, lane, 1, false});
    }
    return end;
}

void clamps_add(struct clamps *clamps, const struct distribution *distribution, struct itemset itemset,
                uint32_t lane)
{
    const struct variables *variables = &distribution->background.variables;
    size_t settled = clamps->count;
    for (const uint32_t *literal = itemset.literals; literal < itemset.literals + itemset.size; literal++)
        push(clamps,
             (struct clamp){NULL, UINT32_MAX, variables->of_item[literal_item(*literal)], lane,
                            variables->value_of_item[literal_item(*literal)], literal_is_absent(*literal)});
    while (settled < clamps->count)
        settled = settle_deepest(clamps, distribution, settled);
}

const struct clamp *clamps_part_end(const struct clamps *clamps, const struct clamp *first)
{
    const struct clamp *end = first;
    while (end < clamps->at + clamps->count && end->part == first->part)
        end++;
    return end;
}
