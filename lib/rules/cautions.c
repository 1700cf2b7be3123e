#include "rules/cautions.h"

#include "base/memory.h"

#include <string.h>

#define FEW_ERRORS 0.02 /* of those made by always guessing the commonest value */

enum {
    FIRST_RULES = 20, /* whose columns are checked */
    MANY_VALUES = 20, /* a column with fewer hardly lists people */
    NAMING_RULES = 3, /* so many rules that name such values are a pattern, if they are a third of all */
};

/* The rows that lack the commonest value. A single row would agree with itself, so it counts as a guess. */
static double errors_in(const struct rules *rules, const double *observed, double guess_errors)
{
    double rows = 0;
    double most = 0;
    for (uint32_t v = 0; v < rules->target.value_count; v++) {
        rows += observed[v];
        most = MAX(most, observed[v]);
    }
    return rows == 1 ? guess_errors / (double)rules->rows : rows - most;
}

/* The errors of guessing the target from some items, of which a row has at most one. */
static double errors_given(const struct rules *rules, const struct merits *merits, const double *sums,
                           struct indices items, double guess_errors)
{
    double rest[MOST_VALUES];
    for (uint32_t v = 0; v < rules->target.value_count; v++)
        rest[v] = (double)rules->supports[v];
    double errors = 0;
    for (uint32_t i = 0; i < items.count; i++) {
        const double *observed = sums + items.at[i] * merits->stride + TALLY_OBSERVED;
        errors += errors_in(rules, observed, guess_errors);
        for (uint32_t v = 0; v < rules->target.value_count; v++)
            rest[v] -= observed[v];
    }
    return errors + errors_in(rules, rest, guess_errors);
}

/* The items that stand for the column of `item` in the examples: its scale's, or else its own. */
static void list_column(const struct examples *examples, uint32_t item, struct indices *list)
{
    const struct items *items = examples->distinct->items;
    const uint32_t attribute = items_attribute(items, item);
    const bool is_range = item >= examples->first_range;
    list->count = 0;
    for (uint32_t other = 0; other < items_count(items); other++) {
        if (items_attribute(items, other) == attribute && (attribute != NO_ATTRIBUTE || other == item) &&
            (other >= examples->first_range) == is_range && examples->distinct->supports[other] > 0)
            indices_push(list, other);
    }
}

static uint32_t count_naming(const struct rules *rules, struct indices values)
{
    uint32_t count = 0;
    for (uint32_t r = 0; r < rules->count; r++) {
        for (uint32_t i = 0; i < values.count; i++)
            count += itemset_has(rules->at[r].itemset, literal_present(values.at[i]));
    }
    return count;
}

void cautions_find(struct rules *rules, const struct merits *merits)
{
    const struct examples *examples = merits->examples;
    const struct items *items = examples->distinct->items;
    const double guess_errors =
        (double)(rules->rows - rules->supports[commonest(rules->supports, rules->target.value_count)]);
    double *sums = allocate(items_count(items) * merits->stride, sizeof *sums);
    struct indices all = indices_below(examples->count);
    SIMD_PICK(softmax_kernels)->scatter(examples->distinct, all, merits->tallies, merits->stride, sums);
    struct indices column = {allocate(items_count(items), sizeof(uint32_t)), 0};
    for (uint32_t r = 0; r < MIN(rules->count, FIRST_RULES); r++) {
        for (uint32_t i = 0; i < rules->at[r].itemset.size; i++) {
            const uint32_t item = literal_item(rules->at[r].itemset.literals[i]);
            const char *attribute = items_attribute_name(items, items_attribute(items, item));
            const char *name = attribute != NULL ? attribute : items_name(items, item);
            list_column(examples, item, &column);
            const bool applies[CAUTION_KINDS] = {
                [CAUTION_FIXES] =
                    errors_given(rules, merits, sums, column, guess_errors) <= FEW_ERRORS * guess_errors,
                [CAUTION_NAMES] = item < examples->first_range && column.count >= MANY_VALUES &&
                                  count_naming(rules, column) >= MAX(NAMING_RULES, rules->count / 3)};
            for (size_t kind = 0; kind < CAUTION_KINDS; kind++) {
                if (applies[kind] && rules->cautions[kind] == NULL)
                    rules->cautions[kind] = duplicate_text(name, strlen(name));
            }
        }
    }
    free(column.at);
    free(all.at);
    free(sums);
}
