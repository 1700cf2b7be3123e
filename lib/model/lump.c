#include "model/lump.h"

#include "base/memory.h"

#include <math.h>

static size_t lump_size(uint32_t value_count)
{
    return sizeof(struct lump) + value_count * sizeof(struct route);
}

/* Value 0 adds nothing to a row's size, so it is not like the others. */
struct lump *lump_new(const struct background *background, uint32_t variable, struct indices named)
{
    const uint32_t count = variable_arity(&background->variables, variable);
    const double *targets = background->value_targets + background->variables.first_value[variable];
    struct lump *lump = allocate(1, lump_size(count));
    for (uint32_t i = 0; i < named.count; i++)
        lump->routes[named.at[i]].share = 1;
    double total = 0;
    for (uint32_t value = 0; value < count; value++) {
        if (value == 0 || lump->routes[value].share > 0 || isnan(targets[value])) {
            lump->routes[value] = (struct route){lump->choice_count++, 1};
            continue;
        }
        total += targets[value];
        if (lump->commonest == 0 || targets[value] > targets[lump->commonest])
            lump->commonest = value;
    }
    for (uint32_t value = 0; value < count; value++) {
        if (lump->routes[value].share == 0)
            lump->routes[value] = (struct route){lump->choice_count, total > 0 ? targets[value] / total
                                                                               : value == lump->commonest};
    }
    lump->value_count = count;
    if (++lump->choice_count < count)
        return lump;
    free(lump);
    return NULL;
}

struct lump *lump_copy(const struct lump *lump)
{
    return lump != NULL ? duplicate(lump, 1, lump_size(lump->value_count)) : NULL;
}
