#include "model/query/rows.h"

#include "base/logs.h"
#include "base/memory.h"
#include "model/distribution.h"

#include <math.h>

#define SMOOTHING_SHARE 0x1p-30

/* A sum of weights, with WEIGHT_NEVER counted apart so that it can be taken out again exactly. */
struct tally {
    double sum;
    int64_t nevers;
};

struct row_model {
    const struct distribution *distribution;
    uint32_t item_count;
    struct tally empty_row;  /* of all values 0, less the log normaliser */
    double smooth_empty_row; /* logs under the smoothing distribution: of the empty row, */
    double *smooth_odds;     /* and of each item's odds */

    /* Each constraint is looked at only for rows that have one of its items, its key; those without a
     * present item have the key item_count. The lists are linked through `next`, and end with UINT32_MAX. */
    uint32_t *first_with_key, *next;

    uint64_t *last_seen; /* by variable: the number of the last row that had one of its items */
    uint64_t row_number;
    uint32_t *values; /* of a sample, by variable */
    uint32_t *sample;
};

static void tally_add(struct tally *tally, double weight, int sign)
{
    if (weight <= WEIGHT_NEVER / 2)
        tally->nevers += sign;
    else
        tally->sum += sign * weight;
}

static void weigh_empty_row(struct row_model *rows)
{
    const struct distribution *distribution = rows->distribution;
    const struct background *background = &distribution->background;
    for (uint32_t variable = 0; variable < background->variables.count; variable++) {
        const double *weights = background->value_weights + background->variables.first_value[variable];
        const double *lone = background->lone_weights + background->variables.first_value[variable];
        double lone_normaliser = 0;
        for (uint32_t value = 0; value < variable_arity(&background->variables, variable); value++)
            lone_normaliser += exp(lone[value]);
        tally_add(&rows->empty_row, weights[0], 1);
        rows->empty_row.sum -= log(lone_normaliser) * (1 - (double)distribution->places[variable].count);
    }
    const struct parts parts = distribution_parts(distribution);
    for (uint32_t i = 0; i < parts.count; i++)
        rows->empty_row.sum -= parts.at[i]->chain.log_normaliser;
    free(parts.at);
}

static void index_constraints(struct row_model *rows)
{
    const struct distribution *distribution = rows->distribution;
    rows->first_with_key = allocate((size_t)rows->item_count + 1, sizeof(uint32_t));
    rows->next = allocate(distribution->constraint_count, sizeof(uint32_t));
    for (uint32_t key = 0; key <= rows->item_count; key++)
        rows->first_with_key[key] = UINT32_MAX;
    for (uint32_t number = 0; number < distribution->constraint_count; number++) {
        const struct itemset itemset = distribution->constraints[number].itemset;
        uint32_t key = rows->item_count;
        for (uint32_t i = 0; i < itemset.size; i++) {
            const uint32_t item = literal_item(itemset.literals[i]);
            if (!literal_is_absent(itemset.literals[i]) &&
                (key == rows->item_count || distribution->marginals[item] < distribution->marginals[key]))
                key = item;
        }
        rows->next[number] = rows->first_with_key[key];
        rows->first_with_key[key] = number;
    }
}

struct row_model *row_model_new(const struct model *model)
{
    struct row_model *rows = allocate(1, sizeof *rows);
    rows->distribution = model->distribution;
    rows->item_count = items_count(model->items);
    rows->smooth_odds = allocate(rows->item_count, sizeof *rows->smooth_odds);
    rows->last_seen = allocate(rows->item_count, sizeof *rows->last_seen);
    rows->values = allocate(rows->item_count, sizeof *rows->values);
    rows->sample = allocate(rows->item_count, sizeof *rows->sample);
    const double row_count = (double)MAX(model->margins.rows, 1);
    for (uint32_t item = 0; item < rows->item_count; item++) {
        const double frequency =
            (row_count * MIN(model->distribution->marginals[item], 1) + 0.5) / (row_count + 1);
        rows->smooth_empty_row += log1p(-frequency);
        rows->smooth_odds[item] = log(frequency) - log1p(-frequency);
    }
    weigh_empty_row(rows);
    index_constraints(rows);
    return rows;
}

void row_model_free(struct row_model *rows)
{
    if (rows == NULL)
        return;
    free(rows->smooth_odds);
    free(rows->first_with_key);
    free(rows->next);
    free(rows->last_seen);
    free(rows->values);
    free(rows->sample);
    free(rows);
}

static void weigh_constraints(const struct row_model *rows, uint32_t key, struct row row, struct tally *tally)
{
    for (uint32_t number = rows->first_with_key[key]; number != UINT32_MAX; number = rows->next[number]) {
        const struct constraint *constraint = &rows->distribution->constraints[number];
        if (!row_supports(row, constraint->itemset))
            continue;
        if (constraint_is_rule(constraint))
            tally->sum +=
                constraint->weight * (row_supports(row, constraint->consequent) - constraint->frequency);
        else
            tally_add(tally, constraint->weight, 1);
    }
}

static double log_probability(struct row_model *rows, struct row row)
{
    const struct background *background = &rows->distribution->background;
    const struct variables *variables = &background->variables;
    struct tally tally = rows->empty_row;
    rows->row_number++;
    for (uint32_t i = 0; i < row.size; i++) {
        const uint32_t variable = variables->of_item[row.items[i]];
        if (rows->last_seen[variable] == rows->row_number)
            return -INFINITY; /* two values of one attribute */
        rows->last_seen[variable] = rows->row_number;
        const double *weights = background->value_weights + variables->first_value[variable];
        tally_add(&tally, weights[0], -1);
        tally_add(&tally, weights[variables->value_of_item[row.items[i]]], 1);
        weigh_constraints(rows, row.items[i], row, &tally);
    }
    weigh_constraints(rows, rows->item_count, row, &tally);
    tally_add(&tally, background_size_weight(background, row.size), 1);
    return tally.nevers > 0 ? -INFINITY : tally.sum;
}

double row_bits(struct row_model *rows, struct row row)
{
    const double exact = log_probability(rows, row) + log1p(-SMOOTHING_SHARE);
    double smooth = rows->smooth_empty_row + log(SMOOTHING_SHARE);
    for (uint32_t i = 0; i < row.size; i++)
        smooth += rows->smooth_odds[row.items[i]];
    const double nats = -log_add(exact, smooth);
    return nats > 0 ? nats / M_LN2 : 0;
}

/* The chances of choices are `stride` apart. What rounding leaves goes to the last value that can occur. */
static uint32_t draw_value(const double *chances, size_t stride, const struct lump *lump, uint32_t arity,
                           struct random *random)
{
    double draw = random_unit(random);
    uint32_t chosen = 0;
    for (uint32_t value = 0; value < arity && draw >= 0; value++) {
        const struct route route = lump_route(lump, value);
        const double chance = chances[route.choice * stride] * route.share;
        chosen = chance > 0 ? value : chosen;
        draw -= chance;
    }
    return chosen;
}

/* Walks one path, given the value that the part's top has. */
static void sample_part(const struct part *part, struct random *random, uint32_t *values)
{
    const struct trellis *trellis = &part->trellis;
    const struct chain *chain =
        part_given(part, part->top != NO_LEVEL ? values[trellis->levels[part->top].variable] : 0);
    for (uint32_t i = 0, state = 0; i < trellis->level_count; i++) {
        const struct level *level = &trellis->levels[i];
        if (i != part->top)
            values[level->variable] = draw_value(chain->chances + level->first_edge + state, level->width,
                                                 level->lump, level_value_count(level), random);
        const uint32_t choice = lump_route(level->lump, values[level->variable]).choice;
        state = trellis->next[level->first_edge + choice * level->width + state];
    }
}

struct row row_sample(struct row_model *rows, struct random *random)
{
    const struct distribution *distribution = rows->distribution;
    const struct variables *variables = &distribution->background.variables;
    for (uint32_t variable = 0; variable < variables->count; variable++) {
        const struct home home = distribution->homes[variable];
        const uint32_t arity = variable_arity(variables, variable);
        const double *chances = distribution->background.lone_chances + variables->first_value[variable];
        if (home.part == NULL)
            rows->values[variable] =
                arity == 2 ? random_unit(random) < chances[1] : draw_value(chances, 1, NULL, arity, random);
        for (const struct part *part = home.part; home.group == variable && part != NULL; part = part->next)
            sample_part(part, random, rows->values);
    }
    struct indices items = {rows->sample, 0};
    for (uint32_t variable = 0; variable < variables->count; variable++) {
        if (rows->values[variable] > 0)
            indices_push(&items, variable_item(variables, variable, rows->values[variable]));
    }
    return (struct row){items.at, sort_unique(items.at, items.count)};
}
