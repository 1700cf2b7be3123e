#include "model/group.h"

#include "base/memory.h"
#include "model/order/components.h"

#include <math.h>
#include <string.h>

#define NOTICEABLE_MOVE 0.01 /* of a weight: estimates with its variable change by about this share */

enum { MOST_CALIBRATIONS = 64 }; /* each can move a weight by the range of a double */

/* Enters a part in the places of its variables. Their homes are wrong until `arrange`. */
static void attach(struct distribution *distribution, struct part *part)
{
    for (uint32_t level = 0; level < part->trellis.level_count; level++) {
        struct places *places = &distribution->places[part->trellis.levels[level].variable];
        RESERVE(places->at, places->capacity, places->count + 1);
        size_t i = 0;
        for (size_t end = places->count; i < end;) {
            const size_t middle = (i + end) / 2;
            if (part_key(places->at[middle].part) < part_key(part))
                i = middle + 1;
            else
                end = middle;
        }
        memmove(places->at + i + 1, places->at + i, (places->count++ - i) * sizeof *places->at);
        places->at[i] = (struct place){part, level};
    }
}

static void detach(struct distribution *distribution, const struct part *part)
{
    for (uint32_t level = 0; level < part->trellis.level_count; level++) {
        struct places *places = &distribution->places[part->trellis.levels[level].variable];
        size_t i = 0;
        while (places->at[i].part != part)
            i++;
        memmove(places->at + i, places->at + i + 1, (--places->count - i) * sizeof *places->at);
    }
}

/* Ranks the parts breadth first. Returns the largest. */
static struct part *hang_from(const struct distribution *distribution, struct part *root)
{
    struct part *largest = root, *last = root;
    root->top = NO_LEVEL;
    root->rank = 0;
    root->next = NULL;
    for (struct part *part = root; part != NULL; part = part->next) {
        if (part->states > largest->states ||
            (part->states == largest->states && part_key(part) < part_key(largest)))
            largest = part;
        for (uint32_t level = 0; level < part->trellis.level_count; level++) {
            const struct places places = distribution->places[part->trellis.levels[level].variable];
            for (const struct place *child = places.at;
                 level != part->top && child < places.at + places.count; child++) {
                if (child->part == part)
                    continue;
                child->part->top = child->level;
                child->part->rank = last->rank + 1;
                child->part->next = NULL;
                last = last->next = child->part;
            }
        }
    }
    return largest;
}

static void set_home(struct distribution *distribution, uint32_t variable, struct home home)
{
    const struct background *background = &distribution->background;
    const struct variables *variables = &background->variables;
    distribution->homes[variable] = home;
    distribution->changed[variable] = distribution->version;
    for (uint32_t value = 1; value < variable_arity(variables, variable); value++)
        distribution->marginals[variable_item(variables, variable, value)] =
            home.part != NULL
                ? chain_value_chance(&home.part->chain, &home.part->trellis.levels[home.level], value)
                : background->lone_chances[variables->first_value[variable] + value];
}

static void make_lone(struct distribution *distribution, uint32_t variable)
{
    const struct background *background = &distribution->background;
    const uint32_t first = background->variables.first_value[variable];
    memcpy(background->value_weights + first, background->lone_weights + first,
           variable_arity(&background->variables, variable) * sizeof(double));
    set_home(distribution, variable, (struct home){.group = variable});
}

/* Sets the homes that a part has, and appends its rows to the root's descent. */
static void settle(struct distribution *distribution, struct part *root, struct part *part,
                   uint32_t *chances_used)
{
    const struct level *levels = part->trellis.levels;
    struct descent *descent = &root->descent;
    const uint32_t top_arity = part != root ? part_top_arity(part) : 0;
    const uint32_t top_row = part != root ? distribution->homes[levels[part->top].variable].row : 0;
    part->first_row = descent->row_count;
    for (uint32_t i = 0; i < part->trellis.level_count; i++) {
        if (i == part->top)
            continue;
        set_home(distribution, levels[i].variable,
                 (struct home){part, i, part->rank, descent->row_count, root->trellis.levels[0].variable});
        for (uint32_t value = 0; value < level_value_count(&levels[i]); value++) {
            descent->rows[descent->row_count++] = (struct descent_row){
                variable_item(&distribution->background.variables, levels[i].variable, value), top_row,
                top_arity, *chances_used};
            for (uint32_t top_value = 0; top_value < top_arity; top_value++)
                descent->chances[(*chances_used)++] =
                    chain_value_chance(&part->given[top_value], &levels[i], value);
        }
    }
}

/* Hangs the group of a variable from its largest part, whose passes are then the fewest, and sets the homes
 * and marginals of all its variables. Does nothing if that was done in this version of the distribution. */
static void arrange(struct distribution *distribution, uint32_t variable)
{
    if (distribution->changed[variable] == distribution->version)
        return;
    if (distribution->places[variable].count == 0) {
        make_lone(distribution, variable);
        return;
    }
    struct part *root = hang_from(distribution, distribution->places[variable].at[0].part);
    hang_from(distribution, root);
    size_t row_count = 0, chance_count = 0;
    struct part *part = root;
    do {
        if (part->given_top != part->top)
            part_condition(part, part->top);
        free(part->descent.rows);
        free(part->descent.chances);
        part->descent = (struct descent){0};
        row_count += part->value_count;
        chance_count += (size_t)part->value_count * part_top_arity(part);
    } while ((part = part->next) != NULL);
    root->descent.rows = reallocate(NULL, row_count, sizeof *root->descent.rows);
    root->descent.chances = reallocate(NULL, chance_count, sizeof *root->descent.chances);
    uint32_t chances_used = 0;
    for (part = root; part != NULL; part = part->next)
        settle(distribution, root, part, &chances_used);
}

/* What the parts of a variable add to the lone weight of a value, from the place `first` on. */
static double added_weight(const struct distribution *distribution, uint32_t variable, uint32_t value,
                           size_t first)
{
    const struct background *background = &distribution->background;
    const struct places places = distribution->places[variable];
    const double lone = background->lone_weights[background->variables.first_value[variable] + value];
    double sum = 0;
    for (size_t i = first; i < places.count; i++) {
        const struct part *part = places.at[i].part;
        sum += part->chain.weights[part->trellis.levels[places.at[i].level].first_value + value] - lone;
    }
    return sum;
}

static void store_variable(struct distribution *distribution, uint32_t variable)
{
    const struct background *background = &distribution->background;
    const struct place place = distribution->places[variable].at[0];
    const struct level *level = &place.part->trellis.levels[place.level];
    const uint32_t first = background->variables.first_value[variable];
    double *weights = background->value_weights + first;
    for (uint32_t value = 0; value < level_value_count(level); value++) {
        weights[value] = chain_value_weight(&place.part->chain, level, value) +
                         added_weight(distribution, variable, value, 1);
        if (!background->separates[variable] ||
            fabs(weights[value] - distribution->moved_weights[first + value]) > NOTICEABLE_MOVE)
            distribution->moved[variable] = distribution->version;
    }
    if (distribution->moved[variable] == distribution->version)
        memcpy(distribution->moved_weights + first, weights, level_value_count(level) * sizeof *weights);
}

void groups_store(struct distribution *distribution, struct indices variables)
{
    for (uint32_t i = 0; i < variables.count; i++) {
        if (distribution->places[variables.at[i]].count > 0)
            store_variable(distribution, variables.at[i]);
    }
}

/* Each once, though thousands of parts may share one. free(result.at). */
static struct indices variables_of_parts(struct parts parts)
{
    size_t level_count = 0;
    for (uint32_t i = 0; i < parts.count; i++)
        level_count += parts.at[i]->trellis.level_count;
    struct indices variables = {allocate(level_count, sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < parts.count; i++) {
        for (uint32_t level = 0; level < parts.at[i]->trellis.level_count; level++)
            indices_push(&variables, parts.at[i]->trellis.levels[level].variable);
    }
    return (struct indices){variables.at, sort_unique(variables.at, variables.count)};
}

static void store_weights(struct distribution *distribution, const struct part *part)
{
    const double *weights = part->chain.weights + part_member_feature(part, 0);
    for (uint32_t member = 0; member < part->members.count; member++)
        distribution->constraints[part->members.at[member]].weight = weights[member];
    for (uint32_t bin = 0; bin < distribution->background.bins.count; bin++)
        distribution->background.size_weights[bin] = weights[part->members.count + bin];
}

void groups_publish(struct distribution *distribution, struct parts parts)
{
    distribution->version++;
    const struct indices variables = variables_of_parts(parts);
    groups_store(distribution, variables);
    free(variables.at);
    for (uint32_t i = 0; i < parts.count; i++) {
        parts.at[i]->version = distribution->version;
        part_condition(parts.at[i], NO_LEVEL);
        store_weights(distribution, parts.at[i]);
    }
    for (uint32_t i = 0; i < parts.count; i++)
        arrange(distribution, parts.at[i]->trellis.levels[0].variable);
}

static void discard(struct distribution *distribution, struct parts parts)
{
    for (uint32_t i = 0; i < parts.count; i++) {
        detach(distribution, parts.at[i]);
        part_free(parts.at[i]);
    }
}

void groups_install(struct distribution *distribution, struct part *part, struct parts replaces)
{
    discard(distribution, replaces);
    attach(distribution, part);
    groups_publish(distribution, (struct parts){&part, 1});
}

/* Gives a variable the weights of the whole, less what its other parts add. */
static void take_rest(const struct distribution *distribution, const struct level *level, double *weights)
{
    const struct background *background = &distribution->background;
    const double *whole = background->value_weights + background->variables.first_value[level->variable];
    const bool is_shared = distribution->places[level->variable].count > 0;
    double lumped = 0; /* the lump's weight, as a multiple of its commonest value's */
    for (uint32_t value = 0; value < level_value_count(level); value++) {
        const uint32_t choice = lump_route(level->lump, value).choice;
        if (level_is_lump(level, choice))
            lumped += exp(whole[value] - whole[level->lump->commonest]);
        else if (!is_shared || weights[choice] != WEIGHT_NEVER)
            weights[choice] = whole[value] - added_weight(distribution, level->variable, value, 0);
    }
    if (level->lump != NULL)
        weights[level->arity - 1] = whole[level->lump->commonest] + log(lumped);
}

/* Scales the weights of a level until its values have their targets, which takes one round unless a mean
 * underflows. */
static void calibrate(struct part *part, const struct level *level)
{
    bool is_exact = false;
    for (int round = 0; round < MOST_CALIBRATIONS && !is_exact; round++) {
        chain_update(&part->chain);
        is_exact = true;
        for (uint32_t feature = level->first_value; feature < level[1].first_value; feature++) {
            if (part->targets[feature] == 0)
                continue;
            is_exact = is_exact && part->chain.means[feature] > 1e-290;
            part->chain.weights[feature] +=
                log(part->targets[feature] / MAX(part->chain.means[feature], 1e-290));
        }
    }
}

/* The parts below a component must be attached already. It is made to agree with the background on the
 * variable that it hangs from, and what is left of that variable's weights goes to its parent. */
static bool attach_component(struct distribution *distribution, struct component component)
{
    const struct background *background = &distribution->background;
    struct layout *layout =
        layout_new(background, component.variables, distribution->constraints, component.members, NULL, 0);
    const bool fits = layout_measure(layout, WIDTH_LIMIT) && trellis_fits(&layout->order, &background->bins);
    if (fits) {
        struct part *part = part_new(layout, background);
        const struct level *top = NULL;
        for (uint32_t i = 0; i < part->trellis.level_count; i++) {
            const struct level *level = &part->trellis.levels[i];
            if (level->variable == component.top)
                top = level;
            else
                take_rest(distribution, level, part->chain.weights + level->first_value);
        }
        if (top != NULL)
            calibrate(part, top);
        part_update(part);
        part->version = distribution->version;
        attach(distribution, part);
    }
    layout_free(layout);
    return fits;
}

bool groups_assemble(struct distribution *distribution, struct parts old, struct indices listed,
                     struct indices members)
{
    const struct background *background = &distribution->background;
    distribution->version++;
    discard(distribution, old);
    struct components components = components_of(background, listed, distribution->constraints, members);
    bool fits = true;
    if (background->bins.count > 0)
        fits = attach_component(distribution, (struct component){listed, members, NO_VARIABLE});
    for (uint32_t i = components.count; fits && background->bins.count == 0 && i-- > 0;)
        fits = attach_component(distribution, components.at[i]);
    components_free(&components);
    for (uint32_t i = 0; i < listed.count; i++)
        arrange(distribution, listed.at[i]);
    return fits;
}
