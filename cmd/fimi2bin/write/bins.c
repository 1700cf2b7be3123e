/* Replacing the many numbers of a table attribute by a few ranges, and keeping them beside those. */
#include "fimi2bin/write/sink.h"

#include "cli/tool.h"
#include "fimi2bin/detect/shares.h"
#include "fimi2bin/like.h"
#include "fimi2bin/text/cell.h"

#include <inttypes.h>

/* An item as a range of numbers. One that was read has a single number. */
struct range {
    uint32_t item, attribute;
    double low, high;
};

static int compare_ranges(const void *left, const void *right)
{
    const struct range *a = left;
    const struct range *b = right;
    if (a->attribute != b->attribute)
        return a->attribute < b->attribute ? -1 : 1;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

/* What follows "attribute=". */
static struct slice text_of(const struct items *items, struct range value)
{
    const struct slice name = slice_of(items_name(items, value.item));
    return slice_from(name, MIN(name.length, strlen(items_attribute_name(items, value.attribute)) + 1));
}

/* Moves the values that are numbers or ranges to the front, and returns how many they are. */
static size_t read_numbers(const struct items *items, struct range *values, size_t count, char decimal_mark)
{
    size_t numbers = 0;
    for (size_t i = 0; i < count; i++) {
        struct range value = values[i];
        if (parse_range(text_of(items, value), decimal_mark, &value.low, &value.high)) {
            values[i] = values[numbers];
            values[numbers++] = value;
        }
    }
    return numbers;
}

/* The same, in rising order, with the decimal mark under which most are numbers; at a tie, `*mark` stays. */
static size_t read_most_numbers(const struct items *items, struct range *values, size_t count, char *mark)
{
    const char other = *mark == '.' ? ',' : '.';
    size_t numbers = read_numbers(items, values, count, *mark);
    if (numbers < count) {
        *mark = (char)(read_numbers(items, values, count, other) > numbers ? other : *mark);
        numbers = read_numbers(items, values, count, *mark);
    }
    if (numbers > 0)
        qsort(values, numbers, sizeof *values, compare_ranges);
    return numbers;
}

/* `values` are all numbers of one attribute. */
static void keep_numbers(struct sink *sink, const struct range *values, size_t count)
{
    if (count == 0)
        return;
    const char *attribute = items_attribute_name(sink->items, values[0].attribute);
    const uint32_t column = items_add(sink->columns, attribute, strlen(attribute));
    for (size_t i = 0; i < count; i++) {
        struct tally *tally = &sink->tallies[values[i].item];
        tally->is_exact = true;
        tally->column = column;
        tally->number = values[i].low;
    }
}

static void add_range(struct sink *sink, const struct range *values, size_t count)
{
    const bool is_single = values[count - 1].high == values[0].low;
    char *name = slices_join(slice_of(items_name(sink->items, values[0].item)), is_single ? "" : "..",
                             is_single ? slice_of("") : text_of(sink->items, values[count - 1]));
    for (size_t i = 0; i < count; i++)
        sink_place(sink, values[i].item, name);
    free(name);
}

/* Each range takes its share of the rows that are left, so one common number does not use up the bins. */
static void add_ranges(struct sink *sink, const struct range *values, size_t count)
{
    const uint64_t bins = sink->settings->bins;
    uint64_t rows_left = 0;
    for (size_t i = 0; i < count; i++)
        rows_left += sink->tallies[values[i].item].support;
    for (size_t start = 0, end = 0, made = 0; start < count; start = end, made++) {
        uint64_t rows = 0;
        for (; end < count; end++) {
            const uint64_t support = sink->tallies[values[end].item].support;
            if (end > start && values[end].low != values[end - 1].low && made + 1 < bins &&
                rows + support / 2 >= rows_left / (bins - made))
                break;
            rows += support;
        }
        add_range(sink, values + start, end - start);
        rows_left -= rows;
    }
}

/* A number between two of the given ranges, or beyond them all, goes to the nearest. */
static void fit_ranges(struct sink *sink, struct range *values, size_t count, const char *attribute,
                       char mark)
{
    const struct like *like = sink->settings->like;
    const struct items *given = like->items;
    struct range *ranges = NULL;
    size_t range_count = 0, capacity = 0;
    for (uint32_t item = like->last_values[items_find(like->attributes, attribute, strlen(attribute))] - 1;
         item != NO_ITEM; item = like->earlier_values[item]) {
        RESERVE(ranges, capacity, range_count + 1);
        ranges[range_count++] = (struct range){item, items_attribute(given, item), 0, 0};
    }
    range_count = read_most_numbers(given, ranges, range_count, &mark);
    count = read_most_numbers(sink->items, values, count, &mark);
    keep_numbers(sink, values, count);
    for (size_t i = 0, at = 0; i < count && range_count > 0; i++) {
        while (at + 1 < range_count && values[i].low - ranges[at].high > ranges[at + 1].low - values[i].low)
            at++;
        sink_place(sink, values[i].item, items_name(given, ranges[at].item));
    }
    free(ranges);
}

/* True if it made new ranges. */
static bool bin_attribute(struct sink *sink, struct range *values, size_t count)
{
    const struct like *like = sink->settings->like;
    const char *attribute = items_attribute_name(sink->items, values[0].attribute);
    struct tally first = sink->tallies[values[0].item];
    const bool is_known = like != NULL && has_name(like->attributes, attribute);
    if (first.is_date && (like != NULL ? !is_known : count == 1)) {
        for (size_t i = 0; i < count; i++)
            sink_place(sink, values[i].item, NULL);
    }
    if (is_known && has_name(like->binned, attribute))
        fit_ranges(sink, values, count, attribute, first.decimal_mark);
    if (is_known || first.is_date)
        return false;
    const size_t numbers = read_most_numbers(sink->items, values, count, &first.decimal_mark);
    const bool has_many = numbers > FEW_NUMBERS && count - numbers <= MAX(FEW_WORDS, numbers * FEW / ALL);
    if (!has_many && !first.is_number)
        return false;
    keep_numbers(sink, values, numbers);
    if (sink->settings->bins == 0 || numbers <= sink->settings->bins)
        return false;
    add_ranges(sink, values, numbers);
    return true;
}

void place_in_ranges(struct sink *sink)
{
    struct range *values = allocate(items_count(sink->items), sizeof *values);
    size_t count = 0;
    for (uint32_t item = 0; item < items_count(sink->items); item++) {
        const uint32_t attribute = items_attribute(sink->items, item);
        if (sink->tallies[item].decimal_mark != '\0' && attribute != NO_ATTRIBUTE)
            values[count++] = (struct range){item, attribute, 0, 0};
    }
    qsort(values, count, sizeof *values, compare_ranges);
    const char *first = NULL;
    uint32_t binned = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && values[end].attribute == values[start].attribute)
            end++;
        if (bin_attribute(sink, values + start, end - start) && binned++ == 0)
            first = items_attribute_name(sink->items, values[start].attribute);
    }
    if (binned > 0)
        notice("for themes, '%.*s'%s binned into up to %" PRIu64 " ranges; --bins N changes that",
               SHOWN(slice_of(first)), binned > 1 ? " and more are" : " is", sink->settings->bins);
    free(values);
}
