#include "model/query/structure.h"

#include "model/distribution.h"

#include <limits.h>

uint32_t model_variable_count(const struct model *model)
{
    return model->distribution->background.variables.count;
}

const uint32_t *model_variables(const struct model *model)
{
    return model->distribution->background.variables.of_item;
}

const double *model_marginals(const struct model *model)
{
    return model->distribution->marginals;
}

bool model_has_itemset(const struct model *model, struct itemset itemset)
{
    struct places fewest = {0};
    for (uint32_t i = 0; i < itemset.size; i++) {
        const struct places places =
            model->distribution->places[model_variables(model)[literal_item(itemset.literals[i])]];
        fewest = i == 0 || places.count < fewest.count ? places : fewest;
    }
    for (size_t i = 0; i < fewest.count; i++) {
        const struct indices members = fewest.at[i].part->members;
        for (uint32_t member = 0; member < members.count; member++) {
            const struct constraint *constraint = model_constraint(model, members.at[member]);
            if (constraint->itemset.size == itemset.size && !constraint_is_rule(constraint) &&
                itemset_compare(constraint->itemset, itemset) == 0)
                return true;
        }
    }
    return false;
}

uint64_t model_version(const struct model *model)
{
    return model->distribution->version;
}

uint64_t model_item_version(const struct model *model, uint32_t item)
{
    return model->distribution->changed[model_variables(model)[item]];
}

bool model_has_moved(const struct model *model, struct itemset itemset, uint64_t since_version)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (model->distribution->moved[model_variables(model)[literal_item(itemset.literals[i])]] >
            since_version)
            return true;
    }
    return false;
}

struct indices model_part_members(const struct model *model, uint32_t number)
{
    return distribution_part_of(model->distribution, number)->members;
}

uint32_t model_batch_key(const struct model *model, struct itemset itemset)
{
    const struct home *largest = NULL;
    uint32_t most_states = 0;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const struct home *homes = model->distribution->homes;
        const struct home *home = &homes[model_variables(model)[literal_item(itemset.literals[i])]];
        if (home->part != NULL && homes[home->group].part->states > most_states) {
            most_states = homes[home->group].part->states;
            largest = home;
        }
    }
    return largest != NULL ? largest->group : UINT32_MAX;
}

bool model_can_tabulate(const struct model *model)
{
    return model->distribution->background.bins.count == 0 &&
           model_variable_count(model) == items_count(model->items);
}

/* A group's variables have the bits of a table's index part by part. */
static uint32_t bit_of(const struct distribution *distribution, uint32_t variable)
{
    const struct home home = distribution->homes[variable];
    uint32_t place = home.level - (home.part != NULL && home.part->top < home.level);
    for (const struct part *part = distribution->homes[home.group].part; part != home.part; part = part->next)
        place += part->trellis.level_count - (part->top != NO_LEVEL);
    return 1U << place;
}

/* Multiplies each entry of the table by the chance that the part's variables are as its index says. */
static void multiply_by_part(const struct distribution *distribution, const struct part *part, double *table,
                             uint32_t length)
{
    const struct trellis *trellis = &part->trellis;
    uint32_t bits[CHAR_BIT * sizeof length];
    for (uint32_t i = 0; i < trellis->level_count; i++)
        bits[i] = bit_of(distribution, trellis->levels[i].variable);
    for (uint32_t index = 0; index < length; index++) {
        const struct chain *chain = part_given(part, part->top != NO_LEVEL && (index & bits[part->top]) != 0);
        for (uint32_t i = 0, state = 0; i < trellis->level_count; i++) {
            const struct level *level = &trellis->levels[i];
            const uint32_t edge = level->first_edge + ((index & bits[i]) != 0 ? level->width : 0) + state;
            table[index] *= chain->chances[edge];
            state = trellis->next[edge];
        }
    }
}

void model_tabulate(const struct model *model, uint32_t item, double *table, uint32_t length)
{
    const struct distribution *distribution = model->distribution;
    const struct part *root = distribution->homes[distribution_home(distribution, item).group].part;
    for (uint32_t index = 0; index < length; index++)
        table[index] = 1;
    if (root == NULL) {
        table[1] = model_marginals(model)[item];
        return;
    }
    for (const struct part *part = root; part != NULL; part = part->next)
        multiply_by_part(distribution, part, table, length);
    for (uint32_t bit = 1; bit < length; bit *= 2) {
        for (uint32_t index = 0; index < length; index++)
            table[index] += (index & bit) == 0 ? table[index | bit] : 0;
    }
}

uint32_t model_table_bit(const struct model *model, uint32_t item)
{
    return bit_of(model->distribution, model_variables(model)[item]);
}
