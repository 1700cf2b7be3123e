#include "model/part.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* More of either make a trial's gain nearer to the true one, and slower to find. */
enum { NEAR_MEMBERS = 16, NEAR_STEPS = 6 };

static uint32_t first_size_feature(const struct part *part)
{
    return part_member_feature(part, part->members.count);
}

static double log_share(const struct level *level, uint32_t value)
{
    return level->lump != NULL ? MAX(log(level->lump->routes[value].share), WEIGHT_NEVER) : 0;
}

double chain_value_weight(const struct chain *chain, const struct level *level, uint32_t value)
{
    return MAX(chain->weights[level_feature(level, value)] + log_share(level, value), WEIGHT_NEVER);
}

/* Gives a level the targets and weights that its variable has on its own. */
static void start_level(struct part *part, const struct level *level, const struct background *background)
{
    const uint32_t first = background->variables.first_value[level->variable];
    double lump_entropy = level->lump != NULL ? background->lone_entropies[level->variable] : 0;
    for (uint32_t value = 0; value < level_value_count(level); value++) {
        if (!level_stands_for_choice(level, value))
            continue;
        const double share = lump_route(level->lump, value).share;
        const double chance = background->lone_chances[first + value] / share;
        part->targets[level_feature(level, value)] = background->value_targets[first + value] / share;
        part->chain.weights[level_feature(level, value)] =
            background->lone_weights[first + value] - log_share(level, value);
        lump_entropy += level->lump != NULL && chance > 0 ? chance * log(chance) : 0;
    }
    part->lone_entropy += background->lone_entropies[level->variable] - lump_entropy;
    part->lump_entropy += lump_entropy;
    part->value_count += level_value_count(level);
}

struct part *part_new(const struct layout *layout, const struct background *background)
{
    const uint32_t level_count = layout->links.node_count;
    struct part *part = allocate(1, sizeof *part);
    part->trellis = trellis_build(&layout->order, layout->terms, layout->members.count, &background->bins);
    part->chain = chain_new(&part->trellis);
    part->top = part->given_top = NO_LEVEL;
    part->members.count = layout->members.count;
    part->members.at = duplicate(layout->members.at, layout->members.count, sizeof(uint32_t));
    part->widths = duplicate(layout->order.widths, (size_t)level_count + 1, sizeof(uint32_t));
    part->targets = allocate(part->trellis.feature_count, sizeof(double));

    double *weights = part->chain.weights;
    for (uint32_t i = 0; i < level_count; i++) {
        start_level(part, &part->trellis.levels[i], background);
        part->states += part->widths[i];
    }
    for (uint32_t member = 0; member < part->members.count; member++) {
        const struct constraint *constraint = layout->constraints[member];
        part->targets[part_member_feature(part, member)] = constraint_target(constraint);
        weights[part_member_feature(part, member)] = constraint->weight;
    }
    for (uint32_t bin = 0; bin < background->bins.count; bin++) {
        part->targets[first_size_feature(part) + bin] = background->size_targets[bin];
        weights[first_size_feature(part) + bin] = background->size_weights[bin];
    }
    return part;
}

void part_free(struct part *part)
{
    if (part == NULL)
        return;
    part_condition(part, NO_LEVEL);
    chain_free(&part->chain);
    trellis_free(&part->trellis);
    free(part->members.at);
    free(part->descent.rows);
    free(part->descent.chances);
    free(part->targets);
    free(part->widths);
    free(part);
}

void part_inherit(struct part *part, struct parts sources, const struct background *background)
{
    const struct variables *variables = &background->variables;
    uint32_t *level_of = reallocate(NULL, variables->count, sizeof *level_of); /* set only where it is read */
    bool *is_met = allocate(part->trellis.level_count, sizeof *is_met);
    for (uint32_t level = 0; level < part->trellis.level_count; level++)
        level_of[part->trellis.levels[level].variable] = level;
    for (struct part *const *source = sources.at; source < sources.at + sources.count; source++) {
        const struct trellis *trellis = &(*source)->trellis;
        for (const struct level *from = trellis->levels; from < trellis->levels + trellis->level_count;
             from++) {
            const uint32_t level = level_of[from->variable];
            const struct level *to = &part->trellis.levels[level];
            const double *lone = background->lone_weights + variables->first_value[from->variable];
            for (uint32_t value = 0; value < level_value_count(to); value++) {
                if (!level_stands_for_choice(to, value))
                    continue;
                const double weight = chain_value_weight(&(*source)->chain, from, value);
                double *own = &part->chain.weights[level_feature(to, value)];
                *own = is_met[level] ? *own + (weight - lone[value]) : weight - log_share(to, value);
            }
            is_met[level] = true;
        }
    }
    free(is_met);
    free(level_of);
}

struct indices part_variables(const struct part *part)
{
    struct indices variables = {allocate(part->trellis.level_count, sizeof(uint32_t)), 0};
    for (uint32_t level = 0; level < part->trellis.level_count; level++)
        indices_push(&variables, part->trellis.levels[level].variable);
    return variables;
}

void part_update(struct part *part)
{
    chain_update(&part->chain);
    part->entropy = cross_entropy(&part->chain, part->targets);
}

void part_condition(struct part *part, uint32_t top)
{
    const struct trellis *trellis = &part->trellis;
    for (uint32_t value = 0; part->given != NULL && value < trellis->levels[part->given_top].arity; value++)
        chain_free(&part->given[value]);
    free(part->given);
    part->given = NULL;
    part->given_top = top;
    if (top == NO_LEVEL)
        return;
    const struct level *level = &trellis->levels[top];
    part->given = allocate(level->arity, sizeof *part->given);
    for (uint32_t value = 0; value < level->arity; value++) {
        struct chain *chain = &part->given[value];
        *chain = chain_new(trellis);
        memcpy(chain->weights, part->chain.weights, trellis->feature_count * sizeof *chain->weights);
        for (uint32_t other = 0; other < level->arity; other++)
            chain->weights[level->first_value + other] = other == value ? 0 : WEIGHT_NEVER;
        chain_update(chain);
    }
}

static bool is_free(const struct part *part, uint32_t feature)
{
    return !isnan(part->targets[feature]) && part->chain.weights[feature] > WEIGHT_NEVER / 2;
}

/* The means of a level's values sum to 1, so if all have targets, the likeliest need not be fitted. */
static void list_values(const struct part *part, const struct level *level, struct indices *features)
{
    const double *targets = part->targets + level->first_value;
    uint32_t spare = 0;
    for (uint32_t value = 1; value < level->arity; value++) {
        if (isnan(targets[value]) || targets[value] > targets[spare])
            spare = value;
    }
    for (uint32_t value = 0; value < level->arity; value++) {
        if (value != spare && is_free(part, level->first_value + value))
            indices_push(features, level->first_value + value);
    }
}

/* The free features of the levels and marks that are wanted, where NULL wants all. */
static struct indices list_features(const struct part *part, const bool *wanted_levels,
                                    const bool *wanted_marks)
{
    const struct trellis *trellis = &part->trellis;
    struct indices features = {allocate(trellis->feature_count, sizeof(uint32_t)), 0};
    bool *listed = allocate(trellis->feature_count, sizeof *listed);
    for (uint32_t i = 0; i < trellis->level_count; i++) {
        const struct level *level = &trellis->levels[i];
        if (wanted_levels == NULL || wanted_levels[i])
            list_values(part, level, &features);
        for (uint32_t mark = level->first_mark; mark < level[1].first_mark; mark++) {
            const uint32_t feature = trellis->marks[mark].feature;
            if (!listed[feature] && (wanted_marks == NULL || wanted_marks[feature]) && is_free(part, feature))
                indices_push(&features, feature);
            listed[feature] = true;
        }
    }
    free(listed);
    return features;
}

struct indices part_free_features(const struct part *part)
{
    return list_features(part, NULL, NULL);
}

struct fit_result part_fit(struct part *part, double slack)
{
    const struct indices features = part_free_features(part);
    const struct fit_result result =
        fit_chain(&part->chain, (struct fit_goal){part->targets, features, slack, 0, INFINITY});
    free(features.at);
    part->entropy = result.entropy;
    part->is_precise = slack == 0 && result.status == FIT_CONVERGED;
    return result;
}

/* Flags the features of the members that have the largest share of variables in common with the itemset. */
static void want_near_members(const struct part *part, const struct variables *variables,
                              const struct constraint *const *members, const bool *in_itemset, uint32_t size,
                              bool *wanted)
{
    struct indices overlapping = {allocate(part->members.count, sizeof(uint32_t)), 0};
    uint32_t *distances = allocate(part->members.count, sizeof *distances);
    for (uint32_t member = 0; member < part->members.count; member++) {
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
        wanted[part_member_feature(part, overlapping.at[i])] = true;
    free(distances);
    free(overlapping.at);
}

static struct indices features_near(const struct part *part, const struct variables *variables,
                                    const struct constraint *const *members, struct itemset itemset)
{
    const struct trellis *trellis = &part->trellis;
    bool *in_itemset =
        allocate((size_t)variables->count + trellis->level_count + trellis->feature_count, sizeof(bool));
    bool *wanted_levels = in_itemset + variables->count;
    bool *wanted_marks = wanted_levels + trellis->level_count;
    for (uint32_t i = 0; i < itemset.size; i++)
        in_itemset[variables->of_item[literal_item(itemset.literals[i])]] = true;
    for (uint32_t i = 0; i < trellis->level_count; i++)
        wanted_levels[i] = in_itemset[trellis->levels[i].variable];
    want_near_members(part, variables, members, in_itemset, itemset.size, wanted_marks);
    for (uint32_t feature = first_size_feature(part); feature < trellis->feature_count; feature++)
        wanted_marks[feature] = true;

    const struct indices features = list_features(part, wanted_levels, wanted_marks);
    free(in_itemset);
    return features;
}

uint64_t part_fit_near(struct part *part, const struct variables *variables,
                       const struct constraint *const *members, struct itemset itemset, double slack,
                       double bar)
{
    const struct indices features = features_near(part, variables, members, itemset);
    const struct fit_result result =
        fit_chain(&part->chain, (struct fit_goal){part->targets, features, slack, NEAR_STEPS, bar});
    free(features.at);
    part->entropy = result.entropy;
    return result.work;
}
