#include "model/clamps.h"

#include "base/memory.h"

enum { INSERTION_SORT_MOST = 96 };

static uint64_t place_of(const struct clamp *clamp)
{
    return (uint64_t)clamp->group_key << 32 | clamp->level;
}

static int compare_clamps(const void *a, const void *b)
{
    const struct clamp *left = a;
    const struct clamp *right = b;
    if (place_of(left) != place_of(right))
        return place_of(left) < place_of(right) ? -1 : 1;
    return (left->lane > right->lane) - (left->lane < right->lane);
}

static void sort_clamps(struct clamp *clamps, size_t count)
{
    if (count > INSERTION_SORT_MOST) {
        qsort(clamps, count, sizeof *clamps, compare_clamps);
        return;
    }
    for (size_t sorted = 1; sorted < count; sorted++) {
        const struct clamp clamp = clamps[sorted];
        size_t place = sorted;
        for (; place > 0 && place_of(&clamps[place - 1]) > place_of(&clamp); place--)
            clamps[place] = clamps[place - 1];
        clamps[place] = clamp;
    }
}

void clamps_gather(struct clamps *clamps, const struct distribution *distribution,
                   const struct itemset *itemsets, size_t count)
{
    clamps->count = 0;
    for (uint32_t lane = 0; lane < count; lane++) {
        RESERVE(clamps->at, clamps->capacity, clamps->count + itemsets[lane].size);
        for (uint32_t i = 0; i < itemsets[lane].size; i++) {
            const uint32_t literal = itemsets[lane].literals[i];
            const struct home home = distribution_home(distribution, literal_item(literal));
            if (home.group == NULL)
                continue;
            clamps->at[clamps->count++] =
                (struct clamp){home.group,
                               home.group->trellis.levels[0].variable,
                               home.level,
                               lane,
                               distribution->background.variables.value_of_item[literal_item(literal)],
                               literal_is_absent(literal)};
        }
    }
    sort_clamps(clamps->at, clamps->count);
}

const struct clamp *clamps_group_end(const struct clamps *clamps, const struct clamp *first)
{
    const struct clamp *end = first;
    while (end < clamps->at + clamps->count && end->group == first->group)
        end++;
    return end;
}
