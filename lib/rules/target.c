#include "rules/target.h"

#include "base/memory.h"
#include "text/list/list.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_OFFERED = 30, MOST_ITEMS_OFFERED = 8, OFFERED_BYTES = 48 };

struct target target_of(const struct items *items, uint32_t *values, uint32_t value_count)
{
    const uint32_t item_count = items_count(items);
    const struct target target = {values, value_count, items_attribute(items, literal_item(values[0])),
                                  allocate(item_count, sizeof(uint32_t)), .item_count = item_count};
    const uint32_t other_value = target_is_item(&target) ? ITEM_ABSENT : VALUE_UNSEEN;
    for (uint32_t item = 0; item < item_count; item++) {
        const bool is_own =
            target.attribute != NO_ATTRIBUTE && items_attribute(items, item) == target.attribute;
        target.value_of_item[item] = is_own ? other_value : VALUE_MISSING;
    }
    for (uint32_t value = 0; value < value_count; value++) {
        if (!literal_is_absent(values[value]))
            target.value_of_item[literal_item(values[value])] = value;
    }
    return target;
}

void target_free(struct target *target)
{
    free(target->values);
    free(target->value_of_item);
    free(target->range);
}

struct items *target_items(const struct target *target, const struct items *items)
{
    struct items *copy = items_copy(items);
    if (target->range != NULL)
        items_set_attribute(copy, items_add(copy, target->range, strlen(target->range)),
                            items_attribute_name(items, target->attribute));
    return copy;
}

const char *target_name(const struct target *target, const struct items *items)
{
    return target_is_item(target) ? items_name(items, literal_item(target->values[0]))
                                  : items_attribute_name(items, target->attribute);
}

uint32_t target_value(const struct target *target, struct row row, struct bounds number)
{
    if (target->range != NULL) {
        static const uint32_t values[] = {ITEM_ABSENT, ITEM_PRESENT, VALUE_MISSING};
        return isnan(number.low) ? VALUE_MISSING : values[cut_holds(target->cut, number)];
    }
    for (const uint32_t *item = row.items; item < row.items + row.size; item++) {
        if (target_owns(target, *item))
            return target->value_of_item[*item];
    }
    return target->attribute == NO_ATTRIBUTE ? ITEM_ABSENT : VALUE_MISSING;
}

/* What a row tells of the number that a range is about. */
static struct bounds bounds_of_row(const struct target *target, const struct dataset *dataset, uint32_t r)
{
    const double *numbers = dataset->numbers != NULL ? dataset->numbers[target->attribute] : NULL;
    if (numbers != NULL && !isnan(numbers[r]))
        return (struct bounds){numbers[r], numbers[r]};
    const struct row row = dataset_row(dataset, r);
    for (const uint32_t *item = row.items; item < row.items + row.size; item++) {
        if (target_owns(target, *item))
            return bounds_of_value(items_name(dataset->items, *item),
                                   items_attribute_name(dataset->items, target->attribute));
    }
    return (struct bounds){NAN, NAN};
}

uint32_t *target_values(const struct target *target, const struct dataset *dataset)
{
    uint32_t *values = allocate(dataset->row_count, sizeof *values);
    for (uint32_t r = 0; r < dataset->row_count; r++)
        values[r] =
            target_value(target, dataset_row(dataset, r),
                         target->range != NULL ? bounds_of_row(target, dataset, r) : (struct bounds){0});
    return values;
}

/* By attribute: how many of its values occur. */
static uint32_t *count_values(const struct dataset *dataset)
{
    uint32_t *counts = allocate(items_attribute_count(dataset->items), sizeof *counts);
    for (uint32_t item = 0; item < items_count(dataset->items); item++) {
        if (items_attribute(dataset->items, item) != NO_ATTRIBUTE && dataset->supports[item] > 0)
            counts[items_attribute(dataset->items, item)]++;
    }
    return counts;
}

static bool varies(const struct dataset *dataset, const uint32_t *value_counts, uint32_t item)
{
    const uint32_t attribute = items_attribute(dataset->items, item);
    return dataset->supports[item] > 0 &&
           (attribute != NO_ATTRIBUTE ? value_counts[attribute] > 1
                                      : dataset->supports[item] < dataset->row_count);
}

static uint32_t offer_attributes(const struct items *items, const uint32_t *value_counts, struct error *error)
{
    uint32_t count = 0;
    for (uint32_t attribute = 0; attribute < items_attribute_count(items); attribute++) {
        if (value_counts[attribute] > 1 && value_counts[attribute] <= MOST_VALUES && ++count <= MOST_OFFERED)
            error_append(error, "%s'%.*s'", count == 1 ? "; the target can be one of the columns " : ", ",
                         OFFERED_BYTES, items_attribute_name(items, attribute));
    }
    if (count > MOST_OFFERED)
        error_append(error, " and %" PRIu32 " more", count - MOST_OFFERED);
    return count;
}

static bool mentions(const char *name, const char *wanted)
{
    for (; *name != '\0'; name++) {
        if (strncasecmp(name, wanted, strlen(wanted)) == 0)
            return true;
    }
    return false;
}

/* The usable items that mention `wanted` come first, and among equals the most frequent. */
static void offer_items(const struct dataset *dataset, const uint32_t *value_counts, const char *wanted,
                        bool has_columns, struct error *error)
{
    const uint32_t item_count = items_count(dataset->items);
    uint64_t *keys = allocate(item_count, sizeof *keys);
    for (uint32_t item = 0; item < item_count; item++) {
        if (varies(dataset, value_counts, item))
            keys[item] =
                (uint64_t)mentions(items_name(dataset->items, item), wanted) << 32 | dataset->supports[item];
    }
    const char *start = has_columns ? ", or an item such as " : "; the target can be an item such as ";
    uint32_t offered = 0;
    for (; offered < MIN(has_columns ? 1 : MOST_ITEMS_OFFERED, item_count); offered++) {
        uint32_t best = 0;
        for (uint32_t item = 1; item < item_count; item++)
            best = keys[item] > keys[best] ? item : best;
        if (keys[best] == 0)
            break;
        error_append(error, "%s'%.*s'", offered == 0 ? start : ", ", OFFERED_BYTES,
                     items_name(dataset->items, best));
        keys[best] = 0;
    }
    if (offered == 0)
        error_append(error, "; nothing in this data has two values");
    free(keys);
}

static bool take_attribute(struct target *target, const struct dataset *dataset, uint32_t attribute,
                           uint32_t value_count, struct error *error)
{
    const char *name = items_attribute_name(dataset->items, attribute);
    if (value_count < 2)
        return FAIL(error, "'%.200s' has %s, so there is nothing to tell apart", name,
                    value_count == 1 ? "a single value" : "no value");
    if (value_count > MOST_VALUES)
        return FAIL(error, "'%.200s' has %" PRIu32 " values, more than the limit of %d", name, value_count,
                    MOST_VALUES);
    uint32_t *values = allocate(value_count, sizeof *values);
    for (uint32_t item = 0, value = 0; value < value_count; item++) {
        if (items_attribute(dataset->items, item) == attribute && dataset->supports[item] > 0)
            values[value++] = literal_present(item);
    }
    *target = target_of(dataset->items, values, value_count);
    return true;
}

/* The name is taken as it is, or else as a list would have it, with escapes. */
static uint32_t find_item(const struct items *items, const char *name)
{
    uint32_t item = items_find(items, name, strlen(name));
    struct itemset itemset;
    struct error ignored;
    if (item == NO_ITEM && itemset_parse(name, items, &itemset, &ignored)) {
        if (itemset.size == 1 && !literal_is_absent(itemset.literals[0]))
            item = literal_item(itemset.literals[0]);
        free(itemset.literals);
    }
    return item;
}

static struct target target_of_item(const struct items *items, uint32_t item)
{
    const uint32_t values[] = {[ITEM_PRESENT] = literal_present(item), [ITEM_ABSENT] = literal_absent(item)};
    return target_of(items, duplicate(values, LENGTH(values), sizeof *values), LENGTH(values));
}

static bool check_range(const struct target *target, const struct dataset *dataset, struct error *error)
{
    uint64_t rows[TRUTH_OPEN + 1] = {0};
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct bounds bounds = bounds_of_row(target, dataset, r);
        rows[cut_holds(target->cut, bounds)] += isnan(bounds.low) ? 0 : 1;
    }
    if (rows[TRUTH_OPEN] > 0)
        return FAIL(error,
                    "'%.200s' is open in %" PRIu64
                    " rows, which have a range of numbers on both sides of it; cut "
                    "between two ranges, or make the data again with fimi2bin, which keeps exact numbers",
                    target->range, rows[TRUTH_OPEN]);
    if (rows[TRUTH_YES] + rows[TRUTH_NO] == 0)
        return FAIL(error, "'%.200s' has no numbers to compare; name one of its values, or the column alone",
                    items_attribute_name(dataset->items, target->attribute));
    return (rows[TRUTH_YES] > 0 && rows[TRUTH_NO] > 0) ||
           FAIL(
               error,
               "'%.200s' holds in %s row that has a number, so there is nothing to tell apart; cut elsewhere",
               target->range, rows[TRUTH_YES] > 0 ? "every" : "no");
}

/* The attribute with which the name starts, if a comparison follows; or else NO_ATTRIBUTE. */
static uint32_t parse_range(const struct items *items, const char *name, struct cut *cut)
{
    for (const char *sign = strpbrk(name, "<>"); sign != NULL; sign = strpbrk(sign + 1, "<>")) {
        size_t length = (size_t)(sign - name);
        while (length > 0 && name[length - 1] == ' ')
            length--;
        if (cut_parse(sign, cut))
            return items_find_attribute(items, name, length);
    }
    return NO_ATTRIBUTE;
}

static bool take_range(struct target *target, const struct dataset *dataset, uint32_t attribute,
                       struct cut cut, struct error *error)
{
    const struct target named = {.attribute = attribute,
                                 .range = cut_name(items_attribute_name(dataset->items, attribute), cut)};
    struct items *all = target_items(&named, dataset->items);
    const bool is_new = items_count(all) > items_count(dataset->items);
    *target = target_of_item(all, items_count(all) - 1);
    target->range = named.range;
    target->cut = cut;
    items_free(all);
    if (is_new ? check_range(target, dataset, error)
               : FAIL(error, "'%.200s' is also the name of an item; rename that", named.range))
        return true;
    target_free(target);
    return false;
}

static bool take_name(struct target *target, const struct dataset *dataset, const uint32_t *value_counts,
                      const char *name, struct error *error)
{
    const uint32_t attribute = items_find_attribute(dataset->items, name, strlen(name));
    if (attribute != NO_ATTRIBUTE)
        return take_attribute(target, dataset, attribute, value_counts[attribute], error);
    const uint32_t item = find_item(dataset->items, name);
    if (item == NO_ITEM)
        return FAIL(error, "there is no column or item '%.200s'", name);
    if (!varies(dataset, value_counts, item))
        return FAIL(error, "'%.200s' is in %s row, so there is nothing to tell apart", name,
                    dataset->supports[item] > 0 ? "every" : "no");
    *target = target_of_item(dataset->items, item);
    return true;
}

bool target_find(struct target *target, const struct dataset *dataset, const char *name, struct error *error)
{
    uint32_t *value_counts = count_values(dataset);
    bool is_found = take_name(target, dataset, value_counts, name, error);
    struct cut cut = {0};
    const uint32_t attribute = is_found ? NO_ATTRIBUTE : parse_range(dataset->items, name, &cut);
    if (attribute != NO_ATTRIBUTE) {
        is_found = take_range(target, dataset, attribute, cut, error);
    } else if (!is_found) {
        const bool has_columns = offer_attributes(dataset->items, value_counts, error) > 0;
        offer_items(dataset, value_counts, name, has_columns, error);
    }
    free(value_counts);
    return is_found;
}
