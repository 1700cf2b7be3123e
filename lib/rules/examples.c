#include "rules/examples.h"

#include "base/memory.h"
#include "base/threads.h"
#include "data/itemset_table.h"

#include <math.h>
#include <string.h>

/* Rows that have only the target are left out if they are one in so many of its rows. Fewer shift its share
 * too little to make rules, and are not worth counts that differ from the data's. */
enum { LONE_PART = 20 };

struct cut scale_cut(const struct scale *scale, uint32_t item)
{
    const uint32_t place = item - scale->first;
    return (struct cut){place < scale->count ? AT_LEAST : BELOW,
                        scale->column->values[place % scale->count + 1].from};
}

const struct scale *examples_scale(const struct examples *examples, uint32_t item)
{
    const struct scale *scale = examples->scales;
    while (item >= scale->first + 2 * scale->count)
        scale++;
    return scale;
}

/* A column of two labels needs no ranges. One goes without if an item already has the name of one. */
static void add_scale(struct examples *examples, struct items *items, const struct column *column)
{
    const struct scale scale = {column, items_count(items), column->count, NULL};
    if (!column_is_ordered(column) || column->count < (column->numbers != NULL ? 2 : 3))
        return;
    for (uint32_t item = scale.first; item < scale.first + 2 * scale.count; item++) {
        char *name = cut_name(column->name, scale_cut(&scale, item));
        const bool is_new = items_add(items, name, strlen(name)) == item;
        free(name);
        if (!is_new)
            return;
        items_set_attribute(items, item, column->name);
    }
    examples->scales[examples->scale_count++] = scale;
}

/* Where empty baskets were not recorded, one without other items is sure to have the target. That would make
 * every other item a sign against it. Among the remaining rows, independent items stay independent. */
static uint64_t leave_out_lone_rows(const struct dataset *dataset, const struct target *target,
                                    uint32_t *values)
{
    if (target->attribute != NO_ATTRIBUTE)
        return 0;
    uint64_t lone = 0;
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        if (dataset_row(dataset, r).size == 0)
            return 0;
        lone += dataset_row(dataset, r).size == 1 && values[r] == ITEM_PRESENT;
    }
    const uint32_t support = dataset->supports[literal_item(target->values[0])];
    if (lone * LONE_PART < support || lone == support)
        return 0;
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        if (dataset_row(dataset, r).size == 1 && values[r] == ITEM_PRESENT)
            values[r] = VALUE_MISSING;
    }
    return lone;
}

/* With scales, the items that are ranges of exact numbers go. A word among such numbers stays. */
static bool *find_replaced(const struct examples *examples, const struct dataset *dataset)
{
    bool *is_replaced = allocate(items_count(dataset->items), sizeof *is_replaced);
    if (examples->scale_count == 0 || dataset->numbers == NULL)
        return is_replaced;
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++) {
            const uint32_t attribute = items_attribute(dataset->items, row.items[i]);
            const double *numbers = attribute != NO_ATTRIBUTE ? dataset->numbers[attribute] : NULL;
            is_replaced[row.items[i]] = numbers != NULL && !isnan(numbers[r]);
        }
    }
    return is_replaced;
}

/* Keeps each row once, as its other items and then its value; the last number is past all items. */
static struct itemset_table merge_rows(struct examples *examples, const struct dataset *dataset,
                                       const struct target *target, uint32_t item_count)
{
    uint32_t *values = target_values(target, dataset);
    bool *is_replaced = find_replaced(examples, dataset);
    examples->lone_rows = leave_out_lone_rows(dataset, target, values);
    struct itemset_table table = {0};
    struct itemset key = {allocate((size_t)item_count + 1, sizeof *key.literals), 0};
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        if (values[r] >= target->value_count)
            continue;
        key.size = 0;
        for (uint32_t i = 0; i < row.size; i++) {
            if (!is_replaced[row.items[i]] && !target_owns(target, row.items[i]))
                key.literals[key.size++] = row.items[i];
        }
        for (const struct scale *scale = examples->scales; scale < examples->scales + examples->scale_count;
             scale++) {
            if (scale->column->codes[r] != CODE_EMPTY)
                key.literals[key.size++] = scale->first + scale->column->codes[r] - 1;
        }
        key.literals[key.size++] = item_count + values[r];
        const size_t example = itemset_table_add(&table, key);
        for (struct scale *scale = examples->scales; scale < examples->scales + examples->scale_count;
             scale++)
            scale->codes[example] = (uint8_t)scale->column->codes[r];
        examples->values[example] = values[r];
        examples->repeats[example]++;
        examples->rows++;
    }
    free(key.literals);
    free(is_replaced);
    free(values);
    return table;
}

/* Takes over the items. */
static struct dataset *dataset_of_keys(const struct itemset_table *table, struct items *items)
{
    struct dataset *distinct = allocate(1, sizeof *distinct);
    *distinct = (struct dataset){.items = items,
                                 .row_count = (uint32_t)table->count,
                                 .starts = allocate(table->count + 1, sizeof(size_t)),
                                 .supports = allocate(items_count(items), sizeof(uint32_t))};
    for (size_t example = 0; example < table->count; example++)
        distinct->starts[example + 1] =
            distinct->starts[example] + itemset_table_get(table, example).size - 1;
    uint32_t *cell = distinct->cells = allocate(distinct->starts[table->count], sizeof(uint32_t));
    for (size_t example = 0; example < table->count; example++) {
        const struct itemset key = itemset_table_get(table, example);
        for (uint32_t i = 0; i + 1 < key.size; i++) {
            *cell++ = key.literals[i];
            distinct->supports[key.literals[i]]++;
        }
    }
    return distinct;
}

struct examples examples_of(const struct dataset *dataset, const struct target *target,
                            const struct columns *columns)
{
    struct items *items = target_items(target, dataset->items);
    struct examples examples = {.values = allocate(dataset->row_count, sizeof(uint32_t)),
                                .repeats = allocate(dataset->row_count, sizeof(uint32_t)),
                                .value_count = target->value_count,
                                .scales = allocate(columns->count, sizeof(struct scale)),
                                .first_range = items_count(items),
                                .covers = allocate(threads_count(), sizeof(struct row_tally))};
    for (uint32_t i = 0; i < columns->count; i++) {
        if (columns->at[i].attribute != target->attribute)
            add_scale(&examples, items, &columns->at[i]);
    }
    for (uint32_t i = 0; i < examples.scale_count; i++)
        examples.scales[i].codes = allocate(dataset->row_count, sizeof(uint8_t));
    struct itemset_table table = merge_rows(&examples, dataset, target, items_count(items));
    examples.distinct = dataset_of_keys(&table, items);
    examples.count = examples.distinct->row_count;
    itemset_table_free(&table);
    examples.lists = row_lists_new(examples.distinct);
    for (uint32_t thread = 0; thread < threads_count(); thread++)
        examples.covers[thread] = row_tally_new(examples.distinct);
    return examples;
}

void examples_free(struct examples *examples)
{
    for (uint32_t thread = 0; thread < threads_count(); thread++)
        row_tally_free(&examples->covers[thread]);
    for (uint32_t i = 0; i < examples->scale_count; i++)
        free(examples->scales[i].codes);
    free(examples->scales);
    free(examples->covers);
    row_lists_free(examples->lists);
    dataset_free(examples->distinct);
    free(examples->values);
    free(examples->repeats);
}

static void keep_in_range(const struct examples *examples, uint32_t item, struct indices *rows)
{
    const struct scale *scale = examples_scale(examples, item);
    const uint32_t place = item - scale->first;
    const uint32_t least = place < scale->count ? place + 1 : 1;
    const uint32_t most = place < scale->count ? scale->count : place - scale->count;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < rows->count; i++) {
        const uint32_t row = rows->at[i];
        rows->at[kept] = row;
        kept += scale->codes[row] - least <= most - least; /* which wraps around below `least` */
    }
    rows->count = kept;
}

struct indices examples_cover(const struct examples *examples, struct itemset itemset, uint32_t thread)
{
    struct itemset plain = itemset;
    while (plain.size > 0 && literal_item(plain.literals[plain.size - 1]) >= examples->first_range)
        plain.size--;
    struct row_tally cover = examples->covers[thread];
    row_lists_cover(examples->lists, plain, &cover);
    for (uint32_t i = plain.size; i < itemset.size; i++)
        keep_in_range(examples, literal_item(itemset.literals[i]), &cover.rows);
    return cover.rows;
}
