#include "model/scaling/scaling.h"

#include "base/memory.h"
#include "base/union_find.h"
#include "model/scaling/sweeps.h"

#include <math.h>

#define NO_GROUP UINT32_MAX

/* NAN if the item is left free. */
static double item_frequency(const struct scaling_problem *problem, uint32_t item)
{
    const bool is_free = problem->item_frequencies == NULL || isnan(problem->item_frequencies[item]);
    return is_free ? NAN : problem->item_frequencies[item];
}

static uint32_t first_item(const struct constraint *constraint)
{
    return literal_item(constraint->itemset.literals[0]);
}

/* A forest in which items that constraints link have one root; the caller frees it. */
static uint32_t *link_items(const struct scaling_problem *problem)
{
    uint32_t *parents = indices_below(items_count(problem->items)).at;
    for (uint32_t i = 0; i < problem->constraint_count; i++) {
        const struct itemset itemset = problem->constraints[i].itemset;
        for (uint32_t at = 1; at < itemset.size; at++)
            union_join(parents, first_item(&problem->constraints[i]), literal_item(itemset.literals[at]));
    }
    return parents;
}

static void form_groups(const struct scaling_problem *problem, struct scaling *scaling)
{
    const uint32_t item_count = items_count(problem->items);
    uint32_t *parents = link_items(problem);
    uint32_t *group_of_root = allocate(item_count, sizeof *group_of_root);
    for (uint32_t item = 0; item < item_count; item++)
        group_of_root[item] = NO_GROUP;

    scaling->groups = allocate(problem->constraint_count, sizeof *scaling->groups);
    for (uint32_t i = 0; i < problem->constraint_count; i++) {
        const uint32_t root = union_find(parents, first_item(&problem->constraints[i]));
        if (group_of_root[root] == NO_GROUP)
            group_of_root[root] = scaling->group_count++;
        struct scaling_group *group = &scaling->groups[group_of_root[root]];
        group->members = reallocate(group->members, group->member_count + 1, sizeof *group->members);
        group->members[group->member_count++] = i;
    }
    free(group_of_root);
    free(parents);
}

static bool form_blocks(const struct scaling_problem *problem, struct scaling_group *group)
{
    struct itemset *itemsets = allocate(group->member_count, sizeof *itemsets);
    for (uint32_t member = 0; member < group->member_count; member++)
        itemsets[member] = problem->constraints[group->members[member]].itemset;
    group->blocks = blocks_new(itemsets, group->member_count);
    free(itemsets);
    return group->blocks != NULL;
}

/* The logarithm of 1 + v_i, which is an independent item's share of the normaliser. */
static double item_normaliser(double weight)
{
    return log1p(exp(weight));
}

/* Fits every item as if it were in no itemset. */
static void start_independent(const struct scaling_problem *problem, struct scaling *scaling)
{
    for (uint32_t item = 0; item < items_count(problem->items); item++) {
        const double frequency = (1 - SCALING_SHIFT) * item_frequency(problem, item) + SCALING_SHIFT / 2;
        scaling->item_weights[item] = isnan(frequency) ? 0 : log(frequency) - log1p(-frequency);
        scaling->log_normaliser += item_normaliser(scaling->item_weights[item]);
    }
}

static bool fit_group(const struct scaling_problem *problem, struct scaling_group *group,
                      struct scaling *scaling)
{
    const struct row items = blocks_items(group->blocks);
    const uint32_t feature_count = items.size + group->member_count;
    double *frequencies = allocate(feature_count, sizeof *frequencies);
    double *uniform = allocate(feature_count, sizeof *uniform);
    double *weights = allocate(feature_count, sizeof *weights);
    for (uint32_t at = 0; at < items.size; at++) {
        frequencies[at] = item_frequency(problem, items.items[at]);
        uniform[at] = 0.5;
        scaling->log_normaliser -= item_normaliser(scaling->item_weights[items.items[at]]);
    }
    for (uint32_t member = 0; member < group->member_count; member++) {
        const struct constraint *constraint = &problem->constraints[group->members[member]];
        frequencies[items.size + member] = constraint->frequency;
        uniform[items.size + member] = exp2(-(double)constraint->itemset.size);
    }

    double log_normaliser = 0;
    group->probabilities = allocate(blocks_count(group->blocks), sizeof *group->probabilities);
    const struct sweep_problem features = {group->blocks, feature_count, frequencies, uniform};
    const bool converged = sweeps_fit(features, weights, group->probabilities, &log_normaliser);

    scaling->log_normaliser += log_normaliser;
    for (uint32_t at = 0; at < items.size; at++)
        scaling->item_weights[items.items[at]] = weights[at];
    for (uint32_t member = 0; member < group->member_count; member++)
        scaling->itemset_weights[group->members[member]] = weights[items.size + member];
    free(weights);
    free(uniform);
    free(frequencies);
    return converged;
}

/* Starts a message with the group's first few itemsets. */
static void name_group(const struct scaling_problem *problem, const struct scaling_group *group,
                       struct error *error)
{
    enum { NAMED_MOST = 5 };
    error_set(error, "the itemsets");
    for (uint32_t member = 0; member < MIN(group->member_count, NAMED_MOST); member++) {
        error_append(error, member == 0 ? " " : ", ");
        constraint_describe(&problem->constraints[group->members[member]], problem->items, error);
    }
    if (group->member_count > NAMED_MOST)
        error_append(error, " and %u more", group->member_count - NAMED_MOST);
}

static bool solve_group(const struct scaling_problem *problem, struct scaling_group *group,
                        struct scaling *scaling, struct error *error)
{
    if (!form_blocks(problem, group)) {
        name_group(problem, group, error);
        error_prepend(error, "too many blocks, over %d, for ", BLOCK_LIMIT);
        error_append(error, "; the default solver needs no blocks");
        return false;
    }
    if (fit_group(problem, group, scaling))
        return true;
    name_group(problem, group, error);
    error_prepend(error, "iterative scaling does not converge for ");
    error_append(error, "; unless their frequencies contradict each other, the default solver fits them");
    return false;
}

struct scaling *scaling_solve(const struct scaling_problem *problem, struct error *error)
{
    for (uint32_t i = 0; i < problem->constraint_count; i++) {
        if (problem->constraints[i].consequent.size > 0) {
            error_set(error, "iterative scaling takes no rules; use the default solver");
            return NULL;
        }
    }
    struct scaling *scaling = allocate(1, sizeof *scaling);
    scaling->item_weights = allocate(items_count(problem->items), sizeof *scaling->item_weights);
    scaling->itemset_weights = allocate(problem->constraint_count, sizeof *scaling->itemset_weights);
    start_independent(problem, scaling);
    form_groups(problem, scaling);
    for (uint32_t group = 0; group < scaling->group_count; group++) {
        if (!solve_group(problem, &scaling->groups[group], scaling, error)) {
            scaling_free(scaling);
            return NULL;
        }
    }
    return scaling;
}

void scaling_free(struct scaling *scaling)
{
    if (scaling == NULL)
        return;
    for (uint32_t group = 0; group < scaling->group_count; group++) {
        free(scaling->groups[group].members);
        blocks_free(scaling->groups[group].blocks);
        free(scaling->groups[group].probabilities);
    }
    free(scaling->groups);
    free(scaling->item_weights);
    free(scaling->itemset_weights);
    free(scaling);
}
