#include "model/group.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* More of either make a trial's gain nearer to the true one, and slower to find. */
enum { NEAR_MEMBERS = 16, NEAR_STEPS = 6 };

static uint32_t first_size_feature(const struct group *group)
{
    return group_member_feature(group, group->members.count);
}

struct group *group_new(const struct layout *layout, const struct background *background)
{
    const uint32_t level_count = layout->links.node_count;
    struct group *group = allocate(1, sizeof *group);
    group->trellis = trellis_build(&layout->order, layout->terms, layout->members.count, &background->bins);
    group->chain = chain_new(&group->trellis);
    group->members.count = layout->members.count;
    group->members.at = duplicate(layout->members.at, layout->members.count, sizeof(uint32_t));
    group->widths = duplicate(layout->order.widths, (size_t)level_count + 1, sizeof(uint32_t));
    group->targets = allocate(group->trellis.feature_count, sizeof(double));

    double *weights = group->chain.weights;
    for (uint32_t i = 0; i < level_count; i++) {
        const struct level *level = &group->trellis.levels[i];
        const uint32_t first = background->variables.first_value[level->variable];
        for (uint32_t value = 0; value < level->arity; value++) {
            group->targets[level->first_value + value] = background->value_targets[first + value];
            weights[level->first_value + value] = background->value_weights[first + value];
        }
        group->states += group->widths[i];
    }
    for (uint32_t member = 0; member < group->members.count; member++) {
        const struct constraint *constraint = layout->constraints[member];
        group->targets[group_member_feature(group, member)] =
            constraint_is_rule(constraint) ? 0 : constraint->frequency;
        weights[group_member_feature(group, member)] = constraint->weight;
    }
    for (uint32_t bin = 0; bin < background->bins.count; bin++) {
        group->targets[first_size_feature(group) + bin] = background->size_targets[bin];
        weights[first_size_feature(group) + bin] = background->size_weights[bin];
    }
    return group;
}

void group_free(struct group *group)
{
    if (group == NULL)
        return;
    chain_free(&group->chain);
    trellis_free(&group->trellis);
    free(group->members.at);
    free(group->targets);
    free(group->widths);
    free(group);
}

void group_store(const struct group *group, struct background *background, struct constraint *all)
{
    const double *weights = group->chain.weights;
    for (uint32_t i = 0; i < group->trellis.level_count; i++) {
        const struct level *level = &group->trellis.levels[i];
        memcpy(background->value_weights + background->variables.first_value[level->variable],
               weights + level->first_value, level->arity * sizeof *weights);
    }
    for (uint32_t member = 0; member < group->members.count; member++)
        all[group->members.at[member]].weight = weights[group_member_feature(group, member)];
    for (uint32_t bin = 0; bin < background->bins.count; bin++)
        background->size_weights[bin] = weights[first_size_feature(group) + bin];
}

static bool is_free(const struct group *group, uint32_t feature)
{
    return !isnan(group->targets[feature]) && group->chain.weights[feature] > WEIGHT_NEVER / 2;
}

/* The means of a level's values sum to 1, so if all have targets, the likeliest need not be fitted. */
static void list_values(const struct group *group, const struct level *level, struct indices *features)
{
    const double *targets = group->targets + level->first_value;
    uint32_t spare = 0;
    for (uint32_t value = 1; value < level->arity; value++) {
        if (isnan(targets[value]) || targets[value] > targets[spare])
            spare = value;
    }
    for (uint32_t value = 0; value < level->arity; value++) {
        if (value != spare && is_free(group, level->first_value + value))
            indices_push(features, level->first_value + value);
    }
}

/* The free features of the levels and marks that are wanted, where NULL wants all. */
static struct indices list_features(const struct group *group, const bool *wanted_levels,
                                    const bool *wanted_marks)
{
    const struct trellis *trellis = &group->trellis;
    struct indices features = {allocate(trellis->feature_count, sizeof(uint32_t)), 0};
    bool *listed = allocate(trellis->feature_count, sizeof *listed);
    for (uint32_t i = 0; i < trellis->level_count; i++) {
        const struct level *level = &trellis->levels[i];
        if (wanted_levels == NULL || wanted_levels[i])
            list_values(group, level, &features);
        for (uint32_t mark = level->first_mark; mark < level[1].first_mark; mark++) {
            const uint32_t feature = trellis->marks[mark].feature;
            if (!listed[feature] && (wanted_marks == NULL || wanted_marks[feature]) &&
                is_free(group, feature))
                indices_push(&features, feature);
            listed[feature] = true;
        }
    }
    free(listed);
    return features;
}

struct indices group_free_features(const struct group *group)
{
    return list_features(group, NULL, NULL);
}

struct fit_result group_fit(struct group *group, double slack)
{
    const struct indices features = group_free_features(group);
    const struct fit_result result =
        fit_chain(&group->chain, (struct fit_goal){group->targets, features, slack, 0, INFINITY});
    free(features.at);
    group->entropy = result.entropy;
    group->is_precise = slack == 0;
    return result;
}

/* Flags the features of the members that have the largest share of variables in common with the itemset. */
static void want_near_members(const struct group *group, const struct variables *variables,
                              const struct constraint *const *members, const bool *in_itemset, uint32_t size,
                              bool *wanted)
{
    struct indices overlapping = {allocate(group->members.count, sizeof(uint32_t)), 0};
    uint32_t *distances = allocate(group->members.count, sizeof *distances);
    for (uint32_t member = 0; member < group->members.count; member++) {
        uint32_t shared = 0;
        for (uint32_t i = 0; i < constraint_size(members[member]); i++)
            shared += in_itemset[variables->of_item[constraint_item(members[member], i)]];
        if (shared > 0) {
            distances[member] = (uint32_t)(1000.0 * (size + constraint_size(members[member])) / shared);
            indices_push(&overlapping, member);
        }
    }
    indices_sort_by(overlapping, distances);
    for (uint32_t i = 0; i < MIN(overlapping.count, NEAR_MEMBERS); i++)
        wanted[group_member_feature(group, overlapping.at[i])] = true;
    free(distances);
    free(overlapping.at);
}

static struct indices features_near(const struct group *group, const struct variables *variables,
                                    const struct constraint *const *members, struct itemset itemset)
{
    const struct trellis *trellis = &group->trellis;
    bool *in_itemset =
        allocate((size_t)variables->count + trellis->level_count + trellis->feature_count, sizeof(bool));
    bool *wanted_levels = in_itemset + variables->count;
    bool *wanted_marks = wanted_levels + trellis->level_count;
    for (uint32_t i = 0; i < itemset.size; i++)
        in_itemset[variables->of_item[literal_item(itemset.literals[i])]] = true;
    for (uint32_t i = 0; i < trellis->level_count; i++)
        wanted_levels[i] = in_itemset[trellis->levels[i].variable];
    want_near_members(group, variables, members, in_itemset, itemset.size, wanted_marks);
    for (uint32_t feature = first_size_feature(group); feature < trellis->feature_count; feature++)
        wanted_marks[feature] = true;

    const struct indices features = list_features(group, wanted_levels, wanted_marks);
    free(in_itemset);
    return features;
}

uint64_t group_fit_near(struct group *group, const struct variables *variables,
                        const struct constraint *const *members, struct itemset itemset, double slack,
                        double bar)
{
    const struct indices features = features_near(group, variables, members, itemset);
    const struct fit_result result =
        fit_chain(&group->chain, (struct fit_goal){group->targets, features, slack, NEAR_STEPS, bar});
    free(features.at);
    group->entropy = result.entropy;
    return result.work;
}
