#include "search/space.h"

#include "model/distribution.h"

#include <math.h>

bool space_can_extend(const struct model *model, struct itemset itemset, uint32_t literal)
{
    const uint32_t *variable_of = model->distribution->background.variables.of_item;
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
    const struct distribution *distribution = model->distribution;
    const struct group *group = itemset.size > 0 ? distribution_home(distribution, literal_item(itemset.literals[0])).group : NULL;
    for (uint32_t member = 0; group != NULL && member < group->members.count; member++) {
        const struct constraint *constraint = &distribution->constraints[group->members.at[member]];
        if (constraint->itemset.size == itemset.size && !constraint_is_rule(constraint) && itemset_compare(constraint->itemset, itemset) == 0)
            return false;
    }
    return itemset.size > 0;
}

struct constraint candidate_constraint(const struct model *model, struct candidate candidate)
{
    return (struct constraint){.itemset = candidate.itemset, .frequency = (double)candidate.support / (double)model->margins.rows,
                               .expected = NAN, .gain = NAN};
}
