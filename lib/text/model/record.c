#include "text/model/record.h"

#include "base/memory.h"
#include "text/list/stated.h"
#include "text/result.h"

#include <math.h>
#include <string.h>

struct parser {
    struct model_record *record;
    const struct model_text *text;
    size_t item_capacity, size_capacity, size_weight_capacity;
};

void constraints_push(struct constraints *constraints, struct constraint constraint)
{
    RESERVE(constraints->at, constraints->capacity, (size_t)constraints->count + 1);
    constraints->at[constraints->count++] = constraint;
}

void constraints_free(struct constraints *constraints)
{
    for (uint32_t i = 0; i < constraints->count; i++)
        constraint_free(&constraints->at[i]);
    free(constraints->at);
}

static bool take_item(struct parser *parser, const struct result_line *line)
{
    struct model_record *record = parser->record;
    struct item_record item = {.frequency = NAN};
    const char *name = field_text(line, 1);
    const char *attribute = field_text(line, 5);
    if (!field_unescape(line, 1) || !(field_is_unknown(line, 2) || field_share(line, 2, &item.frequency)) ||
        !field_weight(line, 3, &item.weight) || !field_weight(line, 4, &item.none_weight) ||
        (attribute[0] != '\0' && !field_unescape(line, 5)))
        return false;
    const uint32_t count = items_count(record->items);
    if (count == ITEM_LIMIT)
        return FAIL(line->error, "there are more items than the limit of %d", ITEM_LIMIT);
    if (items_add(record->items, name, strlen(name)) < count)
        return parser->text->state != MODEL_WHOLE || field_refuse(line, 1, "a new item");
    if (attribute[0] != '\0')
        items_set_attribute(record->items, count, attribute);
    if (attribute[0] != '\0' && strcmp(field_text(line, 6), FOUND_MARK) == 0)
        items_mark_found(record->items, items_attribute(record->items, count));
    RESERVE(record->item_lines, parser->item_capacity, (size_t)count + 1);
    record->item_lines[count] = item;
    return true;
}

static bool take_size(struct parser *parser, const struct result_line *line)
{
    struct model_record *record = parser->record;
    uint64_t size = 0;
    uint64_t rows = 0;
    if (!field_count(line, 1, 0, UINT32_MAX, &size) || !field_count(line, 2, 0, record->rows, &rows))
        return false;
    if (size != record->size_count)
        return field_refuse(line, 1, "the next size");
    RESERVE(record->sizes, parser->size_capacity, (size_t)size + 1);
    record->sizes[record->size_count++] = rows;
    return true;
}

static bool take_header_and_items(void *context, const struct result_line *line)
{
    struct parser *parser = context;
    struct model_record *record = parser->record;
    const bool is_whole = parser->text->state == MODEL_WHOLE;
    if (is_key(line, "#item"))
        return take_item(parser, line);
    if (is_key(line, "#rows"))
        return field_is_unknown(line, 1) || field_count(line, 1, 0, (uint64_t)COUNT_LIMIT, &record->rows);
    if (is_key(line, "#background")) {
        record->has_background = true;
        return background_parse(field_text(line, 1), &record->background) ||
               field_refuse(line, 1, "a background");
    }
    if (is_key(line, "#stop"))
        record->stop = field_stop(line, 1);
    if (is_key(line, "#score")) {
        uint32_t score = 0;
        if (!field_choice(line, 1, score_names, "a score that this release knows; #score takes mdl or bic",
                          &score))
            return false;
        record->score = (enum score_kind)score;
    }
    if (is_key(line, "#too-wide"))
        return field_count(line, 1, 0, UINT64_MAX, &record->too_wide);
    if (is_key(line, "#background-bits"))
        return field_real_or_nan(line, 1, &record->background_bits);
    if (is_key(line, "#size-bins"))
        return field_count(line, 1, 0, UINT32_MAX, &record->size_bins);
    if (is_key(line, "#known"))
        return field_count(line, 1, 0, UINT32_MAX, &record->known_count);
    if (is_whole && is_key(line, "#size-weight")) {
        RESERVE(record->size_weights, parser->size_weight_capacity, (size_t)record->size_weight_count + 1);
        return field_weight(line, 2, &record->size_weights[record->size_weight_count++]);
    }
    return !is_whole || !is_key(line, "#size") || take_size(parser, line);
}

/* Appends a constraint with the itemset of a field. */
static struct constraint *take_constraint(const struct parser *parser, const struct result_line *line,
                                          size_t field, struct constraints *constraints)
{
    struct constraint constraint = {
        .expected = NAN, .gain = NAN, .file = parser->text->name, .line_number = line->number};
    if (!field_itemset(line, field, parser->record->items, &constraint.itemset))
        return NULL;
    constraints_push(constraints, constraint);
    if (constraint.itemset.size == 0 && !field_refuse(line, field, "an itemset"))
        return NULL;
    return &constraints->at[constraints->count - 1];
}

static bool take_summary_line(const struct parser *parser, const struct result_line *line)
{
    struct model_record *record = parser->record;
    struct constraint *itemset = take_constraint(parser, line, 0, &record->summary);
    if (itemset == NULL || !field_share(line, 2, &itemset->frequency) ||
        !field_real_or_nan(line, 3, &itemset->expected) || !field_real_or_nan(line, 4, &itemset->gain))
        return false;
    if (field_is_unknown(line, 1) || record->rows == 0)
        return true;
    uint64_t support = 0;
    if (!field_count(line, 1, 0, record->rows, &support))
        return false;
    itemset->frequency = (double)support / (double)record->rows;
    return true;
}

static bool take_constraints(void *context, const struct result_line *line)
{
    const struct parser *parser = context;
    struct model_record *record = parser->record;
    if (is_key(line, "#fact")) {
        struct constraint *fact = take_constraint(parser, line, 1, &record->known);
        return fact != NULL && field_itemset(line, 2, record->items, &fact->consequent) &&
               field_share(line, 3, &fact->frequency) && field_weight(line, 4, &fact->weight);
    }
    if (parser->text->state != MODEL_WHOLE)
        return true;
    if (!is_key(line, "#weight"))
        return !is_record(line) || take_summary_line(parser, line);
    if (record->weight_count == record->summary.count)
        return FAIL(line->error, "this weight has no itemset");
    return field_weight(line, 2, &record->summary.at[record->weight_count++].weight);
}

bool model_record_parse(struct model_record *record, const struct model_text *text, struct error *error)
{
    static const struct result_kind checked = {
        0}; /* by model_text_read; an edited model may hold other lists */
    *record = (struct model_record){.items = items_new(), .background_bits = NAN};
    if (text->state == MODEL_PLAIN_LIST)
        return true;
    struct parser parser = {.record = record, .text = text};
    if (!result_parse(text, &checked, take_header_and_items, &parser, error))
        return false;
    record->item_order = items_sort(record->items);
    return (text->state == MODEL_CUT && items_count(record->items) == 0) ||
           result_parse(text, &checked, take_constraints, &parser, error);
}

void model_record_free(struct model_record *record)
{
    items_free(record->items);
    free(record->item_order);
    free(record->item_lines);
    constraints_free(&record->known);
    constraints_free(&record->summary);
    free(record->sizes);
    free(record->size_weights);
}
