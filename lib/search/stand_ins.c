#include "search/stand_ins.h"

#include "base/memory.h"

#include <math.h>

#define MOST_EXCEPTIONS 0.01 /* for each row that agrees beyond chance: typing errors hide nothing */
#define LEAST_REPEATS 0.1    /* of the rows; values that occur once say nothing about what they fix */

/* Rows count only if an earlier one had the same value of the column that is examined. */
struct column_tally {
    struct indices values;
    double merit;             /* the bits that pairs with its values would gain, each on its own */
    double agreed, by_chance; /* rows that have the value which most rows of the examined value have */
};

static struct column_tally *large_column(const struct model *model, struct column_tally *columns,
                                         uint32_t item)
{
    const uint32_t attribute = items_attribute(model->items, item);
    return attribute != NO_ATTRIBUTE && columns[attribute].values.count >= MOST_SEPARATING_VALUES
               ? &columns[attribute]
               : NULL;
}

/* Adds to the merit of the item's column, and to the agreement of all others. Returns the item's repeats. */
static double examine(const struct model *model, struct counter *counter, struct column_tally *columns,
                      uint32_t item)
{
    const double cost = model_itemset_cost(model, 2);
    const struct extensions with =
        counter_extend(counter, (struct itemset){(uint32_t[]){literal_present(item)}, 1}, NULL, 0, 1, 0);
    for (uint32_t i = 0; i < with.count; i++) {
        struct column_tally *other = large_column(model, columns, with.items[i]);
        const double support = with.supports[i], frequency = model->margins.frequencies[with.items[i]];
        const double expected = frequency * with.support;
        if (other == NULL) {
            const double nats = support * log(support / expected) - support + expected;
            large_column(model, columns, item)->merit += fmax(nats / M_LN2 - cost, 0);
        } else if (2 * support > with.support) {
            other->agreed += support - 1;
            other->by_chance += (support - 1) * frequency;
        }
    }
    return fmax(with.support - 1.0, 0);
}

/* Lists the values of each attribute that was a column of a table. Returns how many are large. */
static uint32_t list_values(const struct model *model, struct column_tally *columns)
{
    uint32_t large = 0;
    for (uint32_t item = 0; item < items_count(model->items); item++) {
        const uint32_t attribute = items_attribute(model->items, item);
        if (attribute == NO_ATTRIBUTE || items_attribute_is_found(model->items, attribute))
            continue;
        struct indices *values = &columns[attribute].values;
        if ((values->count & (values->count - 1)) == 0)
            values->at = reallocate(values->at, 2 * (size_t)values->count + 1, sizeof *values->at);
        indices_push(values, item);
        large += values->count == MOST_SEPARATING_VALUES;
    }
    return large;
}

uint32_t *stand_ins_find(const struct model *model, struct counter *counter)
{
    const uint32_t count = items_attribute_count(model->items);
    struct column_tally *columns = allocate(count, sizeof *columns);
    uint32_t *stand_ins = allocate(count, sizeof *stand_ins);
    const bool has_pairs =
        (model->background & BACKGROUND_ATTRIBUTES) != 0 && list_values(model, columns) > 1;
    uint32_t(*pairs)[2] = NULL;
    size_t pair_count = 0, capacity = 0;
    for (uint32_t a = 0; a < count; a++) {
        stand_ins[a] = NO_ATTRIBUTE;
        if (!has_pairs || columns[a].values.count < MOST_SEPARATING_VALUES)
            continue;
        double repeats = 0;
        for (uint32_t i = 0; i < columns[a].values.count; i++)
            repeats += examine(model, counter, columns, columns[a].values.at[i]);
        for (uint32_t b = 0; b < count; b++) {
            if (b != a && repeats > LEAST_REPEATS * (double)model->margins.rows &&
                repeats - columns[b].agreed < MOST_EXCEPTIONS * (columns[b].agreed - columns[b].by_chance)) {
                RESERVE(pairs, capacity, pair_count + 1);
                pairs[pair_count][0] = MIN(a, b);
                pairs[pair_count++][1] = MAX(a, b);
            }
            columns[b].agreed = columns[b].by_chance = 0;
        }
    }
    for (size_t i = 0; i < pair_count; i++) {
        const bool second_wins = columns[pairs[i][1]].merit > columns[pairs[i][0]].merit;
        uint32_t *stand_in = &stand_ins[pairs[i][!second_wins]];
        if (*stand_in == NO_ATTRIBUTE || columns[pairs[i][second_wins]].merit > columns[*stand_in].merit)
            *stand_in = pairs[i][second_wins];
    }
    for (uint32_t a = 0; a < count; a++)
        free(columns[a].values.at);
    free(columns);
    free(pairs);
    return stand_ins;
}
