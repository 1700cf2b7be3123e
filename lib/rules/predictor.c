#include "rules/predictor.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* What an item of the data is to the rules. */
struct meaning {
    uint32_t item;      /* or NO_ITEM */
    uint32_t attribute; /* or NO_ATTRIBUTE */
    struct bounds bounds;
};

struct attribute {
    bool is_needed;    /* by a rule */
    bool needs_items;  /* a rule asks for a value of it, and not just for a range */
    bool is_named;     /* by the data */
    uint64_t last_row; /* that had a value, from 1 */
    uint32_t value;    /* in that row, as an item of the data */
    struct bounds bounds;
};

struct predictor {
    const struct rules *rules;
    struct attribute *attributes; /* of the rules; and one more, for all that is of none */
    uint32_t attribute_count, first_range;

    const char *source;
    struct binary_reader *reader;
    struct items *items; /* of the data */
    struct meaning *meanings;
    size_t meaning_count, meaning_capacity;
    uint32_t *numbered; /* the attribute of each column of exact numbers */
    size_t numbered_count, numbered_capacity;

    uint64_t row_count;
    struct indices known; /* the row, in items of the rules */
    struct predicted_row row;
};

static struct attribute *attribute_at(const struct predictor *predictor, uint32_t attribute)
{
    return &predictor->attributes[MIN(attribute, predictor->attribute_count)];
}

static struct attribute *attribute_of(const struct predictor *predictor, uint32_t item)
{
    return attribute_at(predictor, items_attribute(predictor->rules->items, item));
}

struct predictor *predictor_new(const struct rules *rules, struct input *data)
{
    const uint32_t attribute_count = items_attribute_count(rules->items);
    struct predictor *predictor = allocate(1, sizeof *predictor);
    *predictor =
        (struct predictor){.rules = rules,
                           .attributes = allocate((size_t)attribute_count + 1, sizeof(struct attribute)),
                           .attribute_count = attribute_count,
                           .first_range = rules_first_range(rules),
                           .source = data->name,
                           .items = items_new(),
                           .known.at = allocate(items_count(rules->items), sizeof(uint32_t)),
                           .row.prediction = prediction_new(rules)};
    predictor->reader = binary_reader_new(data, predictor->items);
    for (uint32_t r = 0; r < rules->count; r++) {
        for (uint32_t i = 0; i < rules->at[r].itemset.size; i++) {
            const uint32_t item = literal_item(rules->at[r].itemset.literals[i]);
            attribute_of(predictor, item)->is_needed = true;
            attribute_of(predictor, item)->needs_items |= item < predictor->first_range;
        }
    }
    return predictor;
}

void predictor_free(struct predictor *predictor)
{
    binary_reader_free(predictor->reader);
    items_free(predictor->items);
    prediction_free(&predictor->row.prediction);
    free(predictor->attributes);
    free(predictor->meanings);
    free(predictor->numbered);
    free(predictor->known.at);
    free(predictor);
}

/* Binary data names its attributes last, so a new value is known only by its form, attribute=value. */
static struct meaning meaning_of(const struct predictor *predictor, const char *name)
{
    const struct rules *rules = predictor->rules;
    struct meaning meaning = {items_find(rules->items, name, strlen(name)), NO_ATTRIBUTE, {NAN, NAN}};
    if (meaning.item < predictor->first_range) {
        meaning.attribute = items_attribute(rules->items, meaning.item);
    } else {
        meaning.item = NO_ITEM;
        for (const char *end = strchr(name, '='); end != NULL && meaning.attribute == NO_ATTRIBUTE;
             end = strchr(end + 1, '='))
            meaning.attribute = items_find_attribute(rules->items, name, (size_t)(end - name));
    }
    if (meaning.item != NO_ITEM && rules->places != NULL && !isnan(rules->places[meaning.item]))
        meaning.bounds = (struct bounds){rules->places[meaning.item], rules->places[meaning.item]};
    else if (meaning.attribute != NO_ATTRIBUTE)
        meaning.bounds = bounds_of_value(name, items_attribute_name(rules->items, meaning.attribute));
    return meaning;
}

static void learn_names(struct predictor *predictor, struct row_details details)
{
    while (predictor->meaning_count < items_count(predictor->items)) {
        const struct meaning meaning =
            meaning_of(predictor, items_name(predictor->items, (uint32_t)predictor->meaning_count));
        attribute_at(predictor, meaning.attribute)->is_named = true;
        RESERVE(predictor->meanings, predictor->meaning_capacity, predictor->meaning_count + 1);
        predictor->meanings[predictor->meaning_count++] = meaning;
    }
    while (predictor->numbered_count < details.number_count) {
        const char *name = items_name(details.columns, (uint32_t)predictor->numbered_count);
        RESERVE(predictor->numbered, predictor->numbered_capacity, predictor->numbered_count + 1);
        predictor->numbered[predictor->numbered_count++] =
            items_find_attribute(predictor->rules->items, name, strlen(name));
    }
}

static struct bounds bounds_now(const struct predictor *predictor, const struct attribute *attribute)
{
    return attribute->last_row == predictor->row_count ? attribute->bounds : (struct bounds){NAN, NAN};
}

static enum truth range_holds(const struct predictor *predictor, uint32_t item)
{
    return cut_holds(predictor->rules->cuts[item - predictor->first_range],
                     bounds_now(predictor, attribute_of(predictor, item)));
}

/* Notes each column's value, and lists the items that the rules know, and the ranges that may hold. */
static void take_row(struct predictor *predictor, struct row row, struct row_details details)
{
    predictor->row_count++;
    predictor->known.count = 0;
    predictor->row.name = details.name;
    predictor->row.unseen = NULL;
    for (const uint32_t *item = row.items; item < row.items + row.size; item++) {
        const struct meaning *meaning = &predictor->meanings[*item];
        struct attribute *attribute = attribute_at(predictor, meaning->attribute);
        attribute->last_row = predictor->row_count;
        attribute->value = *item;
        attribute->bounds = meaning->bounds;
        if (meaning->item != NO_ITEM)
            indices_push(&predictor->known, meaning->item);
        else if (attribute->needs_items || isnan(meaning->bounds.low))
            predictor->row.unseen = items_name(predictor->items, *item);
    }
    for (uint32_t i = 0; i < details.number_count; i++) {
        if (!isnan(details.numbers[i]))
            attribute_at(predictor, predictor->numbered[i])->bounds =
                (struct bounds){details.numbers[i], details.numbers[i]};
    }
    for (uint32_t i = 0; i < predictor->rules->cut_count; i++) {
        if (range_holds(predictor, predictor->first_range + i) != TRUTH_NO)
            indices_push(&predictor->known, predictor->first_range + i);
    }
}

static uint32_t own_value(const struct predictor *predictor, struct row known)
{
    const struct target *target = &predictor->rules->target;
    const struct attribute *attribute = attribute_at(predictor, target->attribute);
    const uint32_t value = target_value(target, known, bounds_now(predictor, attribute));
    if (value == VALUE_MISSING && target->range == NULL && attribute->last_row == predictor->row_count)
        return target_is_item(target) ? ITEM_ABSENT : VALUE_UNSEEN;
    return value;
}

/* An open range was taken to hold. That matters only in a rule of which all the rest holds too. */
static bool check_decided(const struct predictor *predictor, struct error *error)
{
    const struct rules *rules = predictor->rules;
    const struct indices matched = predictor->row.prediction.matched;
    for (uint32_t m = 0; m < matched.count && rules->cut_count > 0; m++) {
        const struct itemset itemset = rules->at[matched.at[m]].itemset;
        for (uint32_t i = 0; i < itemset.size; i++) {
            const uint32_t item = literal_item(itemset.literals[i]);
            if (item >= predictor->first_range && range_holds(predictor, item) == TRUTH_OPEN)
                return FAIL(error,
                            "%s: row %" PRIu64 " has '%.200s' and no exact number, so '%.200s' may hold or "
                            "not; make the data again with fimi2bin, from a file with the numbers",
                            predictor->source, predictor->row_count,
                            items_name(predictor->items, attribute_of(predictor, item)->value),
                            items_name(rules->items, item));
        }
    }
    return true;
}

enum read_status predictor_next(struct predictor *predictor, const struct predicted_row **row,
                                struct error *error)
{
    struct row read;
    struct row_details details = {0};
    const enum read_status status = binary_read_whole_row(predictor->reader, &read, &details, error);
    learn_names(predictor, details);
    if (status == READ_END && predictor->row_count > 0 && !predictor->rules->is_segments &&
        predictor_lacking(predictor, false) != NULL) {
        error_set(error,
                  "%s: the rules need the column '%.200s', which the data lacks; add it or rename it. If its "
                  "cells are all empty, read the file with fimi2bin --like",
                  predictor->source, predictor_lacking(predictor, false));
        return READ_FAILED;
    }
    if (status != READ_OK)
        return status;
    take_row(predictor, read, details);
    const struct row known = {predictor->known.at, predictor->known.count};
    rules_predict(predictor->rules, known, &predictor->row.prediction);
    predictor->row.value = own_value(predictor, known);
    if (predictor->rules->lone_rows > 0 && read.size == 1 && predictor->row.value == ITEM_PRESENT)
        predictor->row.value = VALUE_MISSING; /* as it was when the rules were made */
    *row = &predictor->row;
    return check_decided(predictor, error) ? READ_OK : READ_FAILED;
}

const char *predictor_lacking(const struct predictor *predictor, bool wants_value)
{
    for (uint32_t a = 0; a < predictor->attribute_count; a++) {
        const struct attribute *attribute = &predictor->attributes[a];
        if (attribute->is_needed && (wants_value ? attribute->last_row == 0 : !attribute->is_named))
            return items_attribute_name(predictor->rules->items, a);
    }
    return NULL;
}
