#include "mtv-score/table.h"

#include "base/heap.h"
#include "base/memory.h"
#include "data/ranges.h"

#include <math.h>
#include <string.h>

#define MOVE_BITS 10.0 /* to move a number by the width of the narrower range; no move is longer */
#define FAR_BITS 5.0   /* for each doubling of a number's distance, from one usual width on */
#define ORDINARY 3.0   /* scales above the mean; moves end there, so that most rows take no time for them */
#define TAIL_SCALE 0.4 /* of the standard deviation: with it, a logistic curve follows the normal one */

enum {
    SAMPLES = 1000,
    MOST_MOVES = 8,
    FEW_VALUES = 32, /* in a column with more, as of surnames, it may be usual to have a rare one */
};

/* Reads "age=20..39" and "age=20". */
static struct interval range_of(const struct items *items, uint32_t item)
{
    const char *attribute = items_attribute_name(items, items_attribute(items, item));
    const char *name = items_name(items, item);
    const char *label = name + (attribute != NULL ? MIN(strlen(attribute) + 1, strlen(name)) : strlen(name));
    const char *dots = strstr(label, "..");
    char *first = duplicate_text(label, dots != NULL ? (size_t)(dots - label) : strlen(label));
    struct written_range low, high;
    const bool is_range = range_parse(first, &low) && range_parse(dots != NULL ? dots + 2 : label, &high) &&
                          low.low == low.high && high.low == high.high;
    free(first);
    return is_range ? (struct interval){low.low, high.low} : (struct interval){NAN, NAN};
}

static void find_ranges(struct table *table)
{
    const uint32_t count = items_attribute_count(table->items);
    uint32_t *range_counts = allocate(count, sizeof *range_counts);
    for (uint32_t item = 0; item < items_count(table->items); item++) {
        const struct interval range = table->ranges[item] = range_of(table->items, item);
        if (isnan(range.low))
            continue;
        const uint32_t attribute = items_attribute(table->items, item);
        struct interval *usual = &table->usual[attribute];
        usual->low = range_counts[attribute] > 0 ? fmin(usual->low, range.high) : range.high;
        usual->high = range_counts[attribute]++ > 0 ? fmax(usual->high, range.low) : range.low;
    }
    for (uint32_t attribute = 0; attribute < count; attribute++) {
        if (range_counts[attribute] < 3)
            table->usual[attribute] = (struct interval){NAN, NAN};
    }
    free(range_counts);
}

/* A value counts as if it were as frequent as all those together that are no more frequent than it. */
static void spare_rare_values(struct table *table, const double *frequencies, uint32_t column)
{
    struct heap values = {0};
    for (uint32_t value = 1; value < variable_arity(&table->columns, column); value++) {
        const uint32_t item = variable_item(&table->columns, column, value);
        if (frequencies[item] > 0)
            heap_push(&values, (struct ranked){.priority = frequencies[item], .index = item});
    }
    double left = 0; /* the frequency of the values that are still in the heap */
    for (size_t i = 0; i < values.count; i++)
        left += values.at[i].priority;
    double last = INFINITY, together = 0;
    while (values.count > 0) {
        const struct ranked value = heap_pop(&values);
        together = value.priority < last ? left : together;
        table->spared[value.index] = log2(fmax(together / value.priority, 1));
        left -= last = value.priority;
    }
    free(values.at);
}

double table_spared_bits(const struct table *table, struct row row)
{
    double bits = 0;
    for (uint32_t i = 0; i < row.size; i++)
        bits += table->spared[row.items[i]];
    return bits;
}

struct table *table_new(const struct model *model, struct row_model *rows)
{
    const struct items *items = model->items;
    double lead = 0;
    for (uint32_t item = 0; item < items_count(items); item++)
        lead += fmax(model->margins.frequencies[item], 0) *
                (items_attribute(items, item) != NO_ATTRIBUTE ? 1 : -1);
    if (lead <= 0)
        return NULL;
    struct table table = {items,
                          rows,
                          variables_of(items, true),
                          allocate(items_count(items), sizeof *table.ranges),
                          allocate(items_attribute_count(items), sizeof *table.usual),
                          allocate(items_count(items), sizeof *table.spared),
                          .unseen_bits = log2(2 * (double)MAX(model->margins.rows, 1))};
    find_ranges(&table);
    for (uint32_t column = 0; column < table.columns.count; column++) {
        if (variable_arity(&table.columns, column) > FEW_VALUES + 1)
            spare_rare_values(&table, model->margins.frequencies, column);
    }
    struct random random = random_seeded(1);
    double squares = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const struct row row = row_sample(rows, &random);
        const double bits = row_bits(rows, row) - table_spared_bits(&table, row);
        table.mean += bits / SAMPLES;
        squares += bits * bits / SAMPLES;
    }
    table.scale = fmax(TAIL_SCALE * sqrt(fmax(squares - table.mean * table.mean, 0)), 1);
    return duplicate(&table, 1, sizeof table);
}

void table_free(struct table *table)
{
    if (table == NULL)
        return;
    variables_free(&table->columns);
    free(table->ranges);
    free(table->usual);
    free(table->spared);
    free(table);
}

double table_distance(const struct table *table, uint32_t attribute, double number)
{
    const struct interval usual = table->usual[attribute];
    const double beyond = number > usual.high  ? number - usual.high
                          : number < usual.low ? number - usual.low
                                               : 0;
    return usual.high > usual.low ? beyond / (usual.high - usual.low) : 0;
}

double table_far_bits(const struct table *table, const double *numbers)
{
    double bits = 0;
    for (uint32_t attribute = 0, count = items_attribute_count(table->items); attribute < count;
         attribute++) {
        const double distance = fabs(table_distance(table, attribute, numbers[attribute]));
        bits += distance > 1 ? FAR_BITS * log2(fmin(distance, 1e9)) : 0;
    }
    return bits;
}

/* A number that is not known is taken to lie in the middle of its range. Infinite or NAN for a move to a
 * word or a single number, which has no edge. */
static double move_bits(const struct table *table, uint32_t item, uint32_t other, const double *numbers)
{
    const struct interval from = table->ranges[item], to = table->ranges[other];
    const double exact = numbers[items_attribute(table->items, item)];
    const double number = isnan(exact) ? (from.low + from.high) / 2 : exact;
    const double width = MIN(from.high - from.low, to.high - to.low);
    return MOVE_BITS * MAX(to.low - number, number - to.high) / width;
}

double table_smooth(const struct table *table, uint32_t *items, uint32_t size, const double *numbers,
                    double bits)
{
    uint32_t *trial = allocate(size, sizeof *trial), *best = allocate(size, sizeof *best);
    const double least = fmin(bits, table->mean + ORDINARY * table->scale +
                                        table_spared_bits(table, (struct row){items, size}));
    double paid = 0;
    for (int moves = 0; moves < MOST_MOVES && bits > least; moves++) {
        double price = NAN; /* of the move that saves most */
        for (uint32_t i = 0; i < size; i++) {
            const uint32_t column = table->columns.of_item[items[i]];
            const bool has_edges = table->ranges[items[i]].low < table->ranges[items[i]].high;
            for (uint32_t value = 1; has_edges && value < variable_arity(&table->columns, column); value++) {
                const uint32_t other = variable_item(&table->columns, column, value);
                const double cost = move_bits(table, items[i], other, numbers);
                if (!(cost > 0 && cost < MOVE_BITS) || row_has((struct row){items, size}, other))
                    continue;
                memcpy(trial, items, size * sizeof *trial);
                trial[i] = other;
                const double fewer =
                    row_bits(table->rows, (struct row){trial, sort_unique(trial, size)}) + paid + cost;
                if (fewer < bits) {
                    memcpy(best, trial, size * sizeof *best);
                    price = cost;
                    bits = fewer;
                }
            }
        }
        if (isnan(price))
            break;
        memcpy(items, best, size * sizeof *items);
        paid += price;
    }
    free(trial);
    free(best);
    return fmax(bits, least);
}

double table_surprise(const struct table *table, double bits)
{
    const double excess = (bits - table->mean) / table->scale;
    return fmax(excess, 0) + log2(1 + exp2(-fabs(excess)));
}
