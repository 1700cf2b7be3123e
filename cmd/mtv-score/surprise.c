#include "mtv-score/surprise.h"

#include "base/memory.h"
#include "model/distribution.h"
#include "mtv-score/odds.h"
#include "mtv-score/sizes.h"

#include <math.h>
#include <string.h>

/* Log odds are rounded to steps, so that a row takes time by its own size and not by the number of items. */
enum {
    STEPS_PER_NAT = 4,
    EVEN = 21 *
           STEPS_PER_NAT, /* the step of even odds; step 0 is 2^-30, which stands for all that is ruled out */
    STEPS = 2 * EVEN + 1,
    WEAK =
        EVEN - 3 * STEPS_PER_NAT, /* odds of 1 to 20; a wide table's row has a value as unlikely by chance */
    MOST_LOOKED_AT = 4 * MOST_REASONS, /* unlikely values; several may have one reason */
};

struct judge {
    struct odds odds;
    struct size_habits sizes;
    const struct background *background;
    const struct items *items;
    uint32_t item_count;
    double chances[STEPS];
    int32_t plain_items[STEPS]; /* by the step of their plain odds */
    struct indices expected;    /* variables that count even if a row leaves them alone */
    int unseen_step;
    double unseen_per_item; /* Good and Turing's estimate: the share of cells whose item no other row has */

    /* Of the last row: */
    struct row row;
    int tilt;        /* the steps by which the odds of plain items are raised */
    uint32_t *steps; /* by touched variable: of the odds of its value */
};

/* By step: the values that a row has, and those that it is expected to have. */
struct tally {
    double found[STEPS], expected[STEPS];
};

static int bounded(int step)
{
    return MIN(MAX(step, 0), STEPS - 1);
}

static int step_of(double log_odds)
{
    const double step = EVEN + 0.5 + log_odds * STEPS_PER_NAT;
    return step >= STEPS - 1 ? STEPS - 1 : step > 0 ? (int)step : 0;
}

static bool is_plain(const struct judge *judge, uint32_t variable)
{
    return variable_arity(judge->odds.variables, variable) == 2;
}

static int item_step(const struct judge *judge, const double *weights, uint32_t variable)
{
    const uint32_t first = judge->odds.variables->first_value[variable];
    return step_of(weights[first + 1] - weights[first]);
}

struct judge *judge_new(const struct model *model)
{
    struct judge *judge = allocate(1, sizeof *judge);
    judge->odds = odds_new(model);
    judge->sizes = size_habits_of(model);
    judge->background = &model->distribution->background;
    judge->items = model->items;
    judge->item_count = items_count(model->items);
    const uint32_t variable_count = judge->odds.variables->count;
    judge->expected.at = allocate(variable_count, sizeof(uint32_t));
    judge->steps = allocate(variable_count, sizeof *judge->steps);
    for (int step = 0; step < STEPS; step++)
        judge->chances[step] = 1 / (1 + exp((double)(EVEN - step) / STEPS_PER_NAT));
    for (uint32_t variable = 0; variable < variable_count; variable++) {
        const int step = item_step(judge, judge->odds.plain_weights, variable);
        judge->plain_items[step] += is_plain(judge, variable);
        if (!is_plain(judge, variable) || step > EVEN)
            indices_push(&judge->expected, variable);
    }
    const double rows = (double)MAX(model->margins.rows, 1);
    double cells = 1, single = 0.5;
    for (uint32_t item = 0; item < judge->item_count; item++) {
        cells += rows * judge->odds.marginals[item];
        single += lround(rows * judge->odds.marginals[item]) == 1;
    }
    judge->unseen_per_item = single / cells;
    judge->unseen_step = step_of(log(0.5 / rows));
    return judge;
}

void judge_free(struct judge *judge)
{
    if (judge == NULL)
        return;
    odds_free(&judge->odds);
    free(judge->expected.at);
    free(judge->steps);
    free(judge);
}

/* The likeliest tilt under a normal prior: the step nearest to where it balances the size that is not
 * predicted. */
static int find_tilt(const struct judge *judge, const int32_t *items, double size)
{
    int low = -EVEN, high = EVEN;
    while (low < high) {
        const int tilt = low + (high - low) / 2;
        double predicted = 0; /* half a step higher */
        for (int step = 0; step < STEPS; step++)
            predicted += items[step] *
                         (judge->chances[bounded(step + tilt)] + judge->chances[bounded(step + tilt + 1)]) /
                         2;
        if ((tilt + 0.5) / STEPS_PER_NAT < (size - predicted) * judge->sizes.tilt_variance)
            low = tilt + 1;
        else
            high = tilt;
    }
    return low;
}

static void tally_plain_items(struct judge *judge, struct tally *tally)
{
    const struct odds *odds = &judge->odds;
    int32_t items[STEPS], present[STEPS] = {0};
    memcpy(items, judge->plain_items, sizeof items);
    double size = 0;
    for (const uint32_t *variable = odds->touched.at; variable < odds->touched.at + odds->touched.count;
         variable++) {
        if (!is_plain(judge, *variable))
            continue;
        const int step = item_step(judge, odds->weights, *variable);
        items[item_step(judge, odds->plain_weights, *variable)]--;
        items[step]++;
        present[step] += odds->values[*variable] > 0;
        size += odds->values[*variable];
    }
    judge->tilt = find_tilt(judge, items, size);
    for (int step = 0; step < STEPS; step++) {
        const int with = bounded(step + judge->tilt), without = STEPS - 1 - with;
        tally->found[with] += present[step];
        tally->found[without] += items[step] - present[step];
        tally->expected[with] += items[step] * judge->chances[with];
        tally->expected[without] += items[step] * judge->chances[without];
    }
}

/* Returns the step of the row's value together with all that are no likelier: among many, each is rare. */
static int tally_attribute(const struct judge *judge, uint32_t variable, struct tally *tally)
{
    const struct odds *odds = &judge->odds;
    const double *weights = odds->weights + odds->variables->first_value[variable];
    const uint32_t arity = variable_arity(odds->variables, variable);
    double highest = weights[0], sum = 0;
    for (uint32_t value = 1; value < arity; value++)
        highest = fmax(highest, weights[value]);
    for (uint32_t value = 0; value < arity; value++)
        sum += exp(weights[value] - highest);
    int found = 0;
    double tail = 0;
    for (uint32_t value = 0; value < arity; value++) {
        const double share = exp(weights[value] - highest);
        const int step = step_of(log(share / (sum - share)));
        tally->expected[step] += judge->chances[step];
        found = value == odds->values[variable] ? step : found;
        tail += weights[value] <= weights[odds->values[variable]] ? share : 0;
    }
    tally->found[found]++;
    return step_of(log(tail / (sum - tail)));
}

/* The item that its variable has instead, if the row has two values of one attribute; otherwise itself. */
static uint32_t first_value_of(const struct odds *odds, uint32_t item)
{
    const uint32_t variable = odds->variables->of_item[item];
    return variable_item(odds->variables, variable, odds->values[variable]);
}

/* The least Poisson probability of the counts up to a step, where more are found than expected. */
static double surprise_of(const struct tally *tally)
{
    double found = 0, expected = 0, nats = 0;
    for (int step = 0; step < EVEN; step++) {
        found += tally->found[step];
        expected += tally->expected[step];
        if (tally->found[step] > 0 && found > expected)
            nats = fmax(nats, found * log(found / expected) - found + expected);
    }
    return nats / M_LN2;
}

double judge_row(struct judge *judge, struct row row)
{
    struct odds *odds = &judge->odds;
    struct row known = judge->row = row;
    while (known.size > 0 && known.items[known.size - 1] >= judge->item_count)
        known.size--;
    odds_take_row(odds, known);
    for (uint32_t i = 0; i < judge->expected.count; i++)
        odds_touch(odds, judge->expected.at[i]);

    struct tally tally = {.expected[0] = judge->chances[0]};
    tally_plain_items(judge, &tally);
    for (const uint32_t *variable = odds->touched.at; variable < odds->touched.at + odds->touched.count;
         variable++) {
        const int with = bounded(item_step(judge, odds->weights, *variable) + judge->tilt);
        judge->steps[*variable] =
            (uint32_t)(!is_plain(judge, *variable)   ? tally_attribute(judge, *variable, &tally)
                       : odds->values[*variable] > 0 ? with
                                                     : STEPS - 1 - with);
    }
    for (uint32_t i = 0; i < known.size; i++)
        tally.found[0] += first_value_of(odds, known.items[i]) != known.items[i];
    tally.found[judge->unseen_step] += row.size - known.size;
    tally.expected[judge->unseen_step] += row.size * judge->unseen_per_item;
    /* What the model gets wrong adds up over the items of a large row, and would pass for evidence. */
    return surprise_of(&tally) * pow(fmin(judge->sizes.large / MAX(row.size, 1), 1), 2);
}

/* Takes over the itemset, and keeps it if there is room and no earlier reason says as much. It takes the
 * place of one that is only one of its literals. */
static void add_reason(struct reasons *reasons, struct itemset itemset, uint32_t likelier)
{
    struct itemset *like = reasons->at;
    while (like < reasons->at + reasons->count && !itemset_includes(*like, itemset) &&
           !itemset_includes(itemset, *like))
        like++;
    const bool is_new = like == reasons->at + reasons->count;
    if (is_new ? reasons->count == MOST_REASONS : like->size > 1) {
        free(itemset.literals);
        return;
    }
    free(like->literals);
    *like = itemset;
    reasons->likelier[like - reasons->at] = likelier;
    reasons->count += is_new;
}

static struct itemset with_values(const struct judge *judge, struct itemset reason, struct row cells)
{
    for (uint32_t *literal = reason.literals; literal < reason.literals + reason.size; literal++) {
        const uint32_t attribute = items_attribute(judge->items, literal_item(*literal));
        for (uint32_t i = 0; i < cells.size && attribute != NO_ATTRIBUTE; i++)
            *literal = items_attribute(judge->items, cells.items[i]) == attribute
                           ? literal_present(cells.items[i])
                           : *literal;
    }
    return (struct itemset){reason.literals, sort_unique(reason.literals, reason.size)};
}

/* Under weights for sizes, an item is missing only from a row that would be likelier with it, as a larger
 * row. */
static bool is_unlikely(const struct judge *judge, uint32_t variable)
{
    const struct odds *odds = &judge->odds;
    if (judge->steps[variable] >= EVEN)
        return false;
    if (judge->background->bins.count == 0 || odds->values[variable] > 0 || !is_plain(judge, variable))
        return true;
    const double *weights = odds->weights + odds->variables->first_value[variable];
    return weights[1] + background_size_weight(judge->background, odds->row.size + 1) >
           weights[0] + background_size_weight(judge->background, odds->row.size);
}

struct reasons judge_reasons(struct judge *judge, struct row cells, bool is_explained)
{
    const struct odds *odds = &judge->odds;
    struct reasons reasons = {.unseen.literals =
                                  allocate(judge->row.size - odds->row.size, sizeof(uint32_t))};
    for (uint32_t i = odds->row.size; i < judge->row.size; i++)
        reasons.unseen.literals[reasons.unseen.size++] = literal_present(judge->row.items[i]);
    for (uint32_t i = 0; i < odds->row.size; i++) {
        uint32_t pair[] = {literal_present(first_value_of(odds, odds->row.items[i])),
                           literal_present(odds->row.items[i])};
        if (pair[0] != pair[1])
            add_reason(&reasons, itemset_copy((struct itemset){pair, 2}), NO_ITEM);
    }
    struct indices unlikely = {allocate(odds->touched.count, sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < odds->touched.count; i++) {
        if (is_unlikely(judge, odds->touched.at[i]))
            indices_push(&unlikely, odds->touched.at[i]);
    }
    indices_sort_by(unlikely, judge->steps);
    const uint32_t lowest = reasons.count > 0 || unlikely.count == 0 ? 0 : judge->steps[unlikely.at[0]];
    /* A value that costs less than half the bits of the costliest would only distract. */
    for (uint32_t i = 0; i < MIN(unlikely.count, MOST_LOOKED_AT) && reasons.count < MOST_REASONS &&
                         2 * judge->steps[unlikely.at[i]] <= lowest + EVEN;
         i++) {
        if (cells.size > 0 && judge->steps[unlikely.at[i]] > WEAK && (is_explained || lowest <= WEAK))
            break;
        add_reason(&reasons, with_values(judge, odds_explain(odds, unlikely.at[i]), cells),
                   odds_suggestion(odds, unlikely.at[i]));
    }
    free(unlikely.at);
    return reasons;
}

void reasons_free(struct reasons *reasons)
{
    free(reasons->unseen.literals);
    for (uint32_t i = 0; i < reasons->count; i++)
        free(reasons->at[i].literals);
}
