#include "model/distribution.h"

#include "base/memory.h"
#include "model/order/components.h"

#include <string.h>

struct distribution *distribution_new(struct background background, uint32_t item_count)
{
    const uint32_t variable_count = background.variables.count;
    struct distribution *distribution = allocate(1, sizeof *distribution);
    *distribution = (struct distribution){
        .background = background,
        .places = allocate(variable_count, sizeof(struct places)),
        .homes = allocate(variable_count, sizeof(struct home)),
        .marginals = allocate(item_count, sizeof(double)),
        .version = 1,
        .changed = allocate(variable_count, sizeof(uint64_t)),
        .moved = allocate(variable_count, sizeof(uint64_t)),
        .moved_weights = duplicate(background.lone_weights, background.variables.first_value[variable_count],
                                   sizeof(double)),
    };
    RESERVE(distribution->constraints, distribution->constraint_capacity, 1);
    return distribution;
}

void distribution_free(struct distribution *distribution)
{
    if (distribution == NULL)
        return;
    const struct parts parts = distribution_parts(distribution);
    for (uint32_t i = 0; i < parts.count; i++)
        part_free(parts.at[i]);
    free(parts.at);
    for (uint32_t i = 0; i < distribution->constraint_count; i++)
        constraint_free(&distribution->constraints[i]);
    for (uint32_t variable = 0; variable < distribution->background.variables.count; variable++)
        free(distribution->places[variable].at);
    background_free(&distribution->background);
    free(distribution->constraints);
    free(distribution->places);
    free(distribution->homes);
    free(distribution->marginals);
    free(distribution->changed);
    free(distribution->moved);
    free(distribution->moved_weights);
    free(distribution);
}

struct parts distribution_parts(const struct distribution *distribution)
{
    struct parts parts = {allocate((size_t)distribution->constraint_count + 1, sizeof(struct part *)), 0};
    for (uint32_t variable = 0; variable < distribution->background.variables.count; variable++) {
        const struct home home = distribution->homes[variable];
        for (struct part *part = home.part; home.group == variable && part != NULL; part = part->next)
            parts.at[parts.count++] = part;
    }
    return parts;
}

struct part *distribution_part_of(const struct distribution *distribution, uint32_t number)
{
    const uint32_t item = constraint_item(&distribution->constraints[number], 0);
    const struct place *place = distribution->places[distribution->background.variables.of_item[item]].at;
    while (!row_has((struct row){place->part->members.at, place->part->members.count}, number))
        place++;
    return place->part;
}

void distribution_append(struct distribution *distribution, const struct constraint *constraint)
{
    RESERVE(distribution->constraints, distribution->constraint_capacity,
            (size_t)distribution->constraint_count + 1);
    distribution->constraints[distribution->constraint_count++] = constraint_copy(constraint);
}

void distribution_delete(struct distribution *distribution, uint32_t number)
{
    const struct parts parts = distribution_parts(distribution);
    for (uint32_t i = 0; i < parts.count; i++) {
        const struct indices members = parts.at[i]->members;
        for (uint32_t member = 0; member < members.count; member++)
            members.at[member] -= members.at[member] > number;
    }
    free(parts.at);
    struct constraint *deleted = &distribution->constraints[number];
    constraint_free(deleted);
    memmove(deleted, deleted + 1, (--distribution->constraint_count - number) * sizeof *deleted);
}

double distribution_entropy(const struct distribution *distribution)
{
    const struct background *background = &distribution->background;
    double entropy = 0;
    for (uint32_t variable = 0; variable < background->variables.count; variable++)
        entropy += background->lone_entropies[variable] * (1 - (double)distribution->places[variable].count);
    const struct parts parts = distribution_parts(distribution);
    for (uint32_t i = 0; i < parts.count; i++)
        entropy += parts.at[i]->entropy + parts.at[i]->lump_entropy;
    free(parts.at);
    return entropy;
}

struct indices distribution_order(const struct distribution *distribution)
{
    const struct parts parts = distribution_parts(distribution);
    struct component *orders = allocate(parts.count, sizeof *orders);
    for (uint32_t i = 0; i < parts.count; i++) {
        const struct part *part = parts.at[i];
        orders[i].variables = part_variables(part);
        orders[i].top = part->top != NO_LEVEL ? part->trellis.levels[part->top].variable : NO_VARIABLE;
    }
    const struct indices order =
        components_order(orders, parts.count, distribution->background.variables.count);
    for (uint32_t i = 0; i < parts.count; i++)
        free(orders[i].variables.at);
    free(orders);
    free(parts.at);
    return order;
}
