#include "data/columns.h"

#include "base/memory.h"
#include "base/threads.h"
#include "data/cuts.h"
#include "data/ranges.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_GRADES = 100, /* more labels than this that all look like numbers are codes */
    ROWS_PER_TASK = 1 << 12,
    LEAST_SERIAL = 100000000,
};

/* Where an item stands in the table. */
struct place {
    uint32_t column; /* NO_COLUMN if the item gives no code */
    uint16_t code;
};

struct making {
    struct columns *columns;
    const struct dataset *dataset;
    struct place *places; /* by item */
};

static int compare_supports(const void *left, const void *right)
{
    const struct value *a = left;
    const struct value *b = right;
    if (a->support != b->support)
        return a->support > b->support ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

static int compare_ranges(const void *left, const void *right)
{
    const struct value *a = left;
    const struct value *b = right;
    const int order = compare_numbers(&a->low, &b->low);
    return order != 0 ? order : compare_numbers(&a->high, &b->high);
}

/* Labels are ordered if all are ranges in one unit, and none reaches into the next. */
static enum column_kind order_labels(struct column *column)
{
    if (column->count > MOST_GRADES || column_names_codes(column))
        return COLUMN_WORDS;
    struct value *values = column->values;
    char unit[UNIT_CAPACITY] = "";
    bool is_plain = true;
    for (uint32_t code = 1; code <= column->count; code++) {
        struct written_range range;
        if (!range_parse(values[code].label, &range) ||
            (*range.unit && *unit && strcmp(range.unit, unit) != 0))
            return COLUMN_WORDS;
        if (*range.unit != '\0')
            memcpy(unit, range.unit, sizeof unit);
        is_plain = is_plain && range.is_plain;
        values[code].low = range.low;
        values[code].high = range.high;
    }
    qsort(values + 1, column->count, sizeof *values, compare_ranges);
    for (uint32_t code = 1; code <= column->count; code++) {
        const double before = code > 1 ? values[code - 1].high : -INFINITY;
        const double low = values[code].low;
        if (low < before || (code > 1 && compare_ranges(&values[code - 1], &values[code]) == 0))
            return COLUMN_WORDS;
        is_plain = is_plain && low > before;
        values[code].from = code == 1 ? -INFINITY : low > before ? roundest_between(before, low) : low;
    }
    return is_plain ? COLUMN_NUMBERS : COLUMN_GRADES;
}

/* Codes that are too many to have a range each, or whole numbers of nine digits or more, all within a factor
 * of ten. */
static bool has_serial_numbers(const struct column *column, uint32_t row_count)
{
    if (column->count == 0)
        return false;
    if (column_names_codes(column))
        return !column_has_single_numbers(column);
    const double low = column->values[1].low;
    bool is_serial = low >= LEAST_SERIAL && column->values[column->count].high < 10 * low;
    for (uint32_t row = 0; row < row_count && is_serial; row++)
        is_serial = column->numbers[row] == round(column->numbers[row]);
    return is_serial;
}

static void empty_column(struct column *column, uint32_t row_count)
{
    memset(column->codes, CODE_EMPTY, row_count * sizeof *column->codes);
    column->values[CODE_EMPTY].support = row_count;
    column->count = 0;
}

static void arrange_values(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct making *making = context;
    struct column *column = &making->columns->at[index];
    const uint32_t row_count = making->columns->row_count;
    column->codes = allocate(row_count, sizeof *column->codes);
    if (column->numbers != NULL) {
        cut_numbers(column, row_count);
        if (has_serial_numbers(column, row_count))
            empty_column(column, row_count);
        return;
    }
    if (column->kind == COLUMN_ITEM) {
        for (uint32_t row = 0; row < row_count; row++)
            column->codes[row] = CODE_ABSENT;
    } else {
        column->kind = order_labels(column);
    }
    if (column->kind == COLUMN_WORDS)
        qsort(column->values + 1, column->count, sizeof *column->values, compare_supports);
    column->values[CODE_EMPTY].support = row_count;
    for (uint32_t code = 1; code <= column->count; code++) {
        column->values[CODE_EMPTY].support -= column->values[code].support;
        if (column->values[code].item != NO_ITEM)
            making->places[column->values[code].item] = (struct place){(uint32_t)index, (uint16_t)code};
    }
}

static void fill_codes(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct making *making = context;
    const size_t end = MIN((index + 1) * ROWS_PER_TASK, making->columns->row_count);
    for (size_t row = index * ROWS_PER_TASK; row < end; row++) {
        for (size_t at = making->dataset->starts[row]; at < making->dataset->starts[row + 1]; at++) {
            const struct place place = making->places[making->dataset->cells[at]];
            if (place.column != NO_COLUMN)
                making->columns->at[place.column].codes[row] = place.code;
        }
    }
}

static struct column column_of_item(const struct dataset *dataset, uint32_t item)
{
    const struct value values[] = {
        [CODE_ABSENT] = {.label = "no",
                         .item = NO_ITEM,
                         .support = dataset->row_count - dataset->supports[item]},
        [CODE_PRESENT] = {.label = "yes", .item = item, .support = dataset->supports[item]},
    };
    return (struct column){.name = items_name(dataset->items, item),
                           .kind = COLUMN_ITEM,
                           .attribute = NO_ATTRIBUTE,
                           .count = CODE_PRESENT,
                           .values = duplicate(values, LENGTH(values), sizeof *values)};
}

/* Gives each column its name and, unless it has exact numbers, its labels. */
static void list_columns(struct columns *columns, const struct dataset *dataset, uint32_t item_support)
{
    const struct items *items = dataset->items;
    columns->count = items_attribute_count(items);
    size_t capacity = 0;
    size_t *capacities = allocate(columns->count, sizeof *capacities);
    RESERVE(columns->at, capacity, columns->count);
    for (uint32_t attribute = 0; attribute < columns->count; attribute++) {
        struct column *column = &columns->at[attribute];
        *column = (struct column){.name = items_attribute_name(items, attribute), .attribute = attribute};
        if (dataset->numbers != NULL && dataset->numbers[attribute] != NULL) {
            column->kind = COLUMN_NUMBERS;
            column->numbers = dataset->numbers[attribute];
        } else {
            RESERVE(column->values, capacities[attribute], 1)[CODE_EMPTY] = (struct value){.item = NO_ITEM};
        }
    }
    for (uint32_t item = 0; item < items_count(items); item++) {
        const uint32_t attribute = items_attribute(items, item);
        const uint32_t support = dataset->supports[item];
        if (attribute == NO_ATTRIBUTE && support >= item_support) {
            RESERVE(columns->at, capacity, columns->count + 1);
            columns->at[columns->count++] = column_of_item(dataset, item);
        } else if (attribute != NO_ATTRIBUTE && support > 0 && columns->at[attribute].numbers == NULL) {
            struct column *column = &columns->at[attribute];
            RESERVE(column->values, capacities[attribute], column->count + 2);
            column->values[++column->count] =
                (struct value){.label = value_label(items_name(items, item), column->name),
                               .item = item,
                               .support = support};
        }
    }
    free(capacities);
}

static bool check_limits(const struct columns *columns, struct error *error)
{
    const uint32_t most = MIN(COLUMN_LIMIT, CELL_LIMIT / MAX(columns->row_count, 1));
    if (columns->count > most)
        return FAIL(error,
                    "the data has %" PRIu32 " columns, and the limit for its %" PRIu32 " rows is %" PRIu32
                    "; choose some with --columns when you convert it",
                    columns->count, columns->row_count, most);
    for (uint32_t i = 0; i < columns->count; i++) {
        if (columns->at[i].count > CODE_LIMIT)
            return FAIL(error,
                        "'%.200s' has %" PRIu32 " values, and the limit is %d; choose the other columns with "
                        "--columns when you convert the data",
                        columns->at[i].name, columns->at[i].count, CODE_LIMIT);
    }
    return true;
}

bool columns_make(struct columns *columns, const struct dataset *dataset, uint32_t item_support,
                  struct error *error)
{
    *columns = (struct columns){.row_count = dataset->row_count};
    list_columns(columns, dataset, item_support);
    if (!check_limits(columns, error)) {
        columns_free(columns);
        return false;
    }
    const uint32_t item_count = items_count(dataset->items);
    struct making making = {columns, dataset, allocate(item_count, sizeof *making.places)};
    for (uint32_t item = 0; item < item_count; item++)
        making.places[item].column = NO_COLUMN;
    parallel_for(columns->count, arrange_values, &making);
    parallel_for(dataset->row_count / ROWS_PER_TASK + 1, fill_codes, &making);
    free(making.places);
    return true;
}

void columns_free(struct columns *columns)
{
    for (uint32_t i = 0; i < columns->count; i++) {
        free(columns->at[i].values);
        free(columns->at[i].codes);
    }
    free(columns->at);
    *columns = (struct columns){0};
}

uint32_t columns_find(const struct columns *columns, const char *name)
{
    for (uint32_t i = 0; i < columns->count; i++) {
        if (strcmp(columns->at[i].name, name) == 0)
            return i;
    }
    return NO_COLUMN;
}
