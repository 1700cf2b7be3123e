#include "search/space.h"

#include "base/memory.h"
#include "model/query/structure.h"

#include <math.h>

bool space_can_extend(const struct model *model, struct itemset itemset, uint32_t literal)
{
    const uint32_t *variable_of = model_variables(model);
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (variable_of[literal_item(itemset.literals[i])] == variable_of[literal_item(literal)])
            return false;
    }
    return true;
}

bool space_is_new(const struct model *model, struct itemset itemset)
{
    if (itemset.size == 1 && (model->background & BACKGROUND_ITEMS) != 0)
        return false;
    return itemset.size > 0 && !model_has_itemset(model, itemset);
}

struct constraint counted_constraint(const struct model *model, struct counted_itemset candidate)
{
    return (struct constraint){.itemset = candidate.itemset,
                               .frequency = (double)candidate.support / (double)model->margins.rows,
                               .expected = NAN,
                               .gain = NAN};
}

struct suggestion suggestion_of(const struct model *model, struct counted_itemset candidate, double merit)
{
    const struct constraint constraint = counted_constraint(model, candidate);
    return (struct suggestion){constraint_copy(&constraint), merit};
}

/* Leaves the literals beyond the base in `itemset`; false if the space does not allow it. */
static bool strip_base(const struct space *space, const struct model *model, struct itemset *itemset)
{
    if (itemset->size > space->max_size || !itemset_includes(*itemset, space->base))
        return false;
    struct itemset rest = {itemset->literals, 0};
    for (uint32_t i = 0; i < itemset->size; i++) {
        const uint32_t literal = itemset->literals[i];
        if (itemset_has(space->base, literal))
            continue;
        if (!space_can_extend(model, rest, literal) || !space_can_extend(model, space->base, literal))
            return false;
        rest.literals[rest.size++] = literal;
    }
    *itemset = rest;
    return true;
}

void space_take_list(struct space *space, const struct model *model, struct tree_input *list)
{
    struct tree_input allowed = {0};
    for (size_t offset = 0; offset < list->used;) {
        uint64_t support = 0;
        struct itemset itemset = tree_input_next(list, &offset, &support);
        if (support >= space->min_support && strip_base(space, model, &itemset))
            tree_input_add(&allowed, itemset, support);
    }
    free(list->words);
    *list = (struct tree_input){0};
    space->tree = tree_new(&model->margins, items_count(model->items));
    tree_fill(space->tree, &allowed);
}

void space_free(struct space *space)
{
    tree_free(space->tree);
    free(space->base.literals);
    free(space->is_left_out);
}
