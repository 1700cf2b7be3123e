#include "segments/segments.h"

#include "base/memory.h"
#include "text/condition_fields.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

uint32_t segment_item_add(struct items *items, uint32_t index)
{
    char name[32];
    const int length = snprintf(name, sizeof name, SEGMENT_ATTRIBUTE "=%" PRIu32, index + 1);
    const uint32_t item = items_add(items, name, (size_t)length);
    items_set_attribute(items, item, SEGMENT_ATTRIBUTE);
    return item;
}

static bool take_segment(struct segments *segments, const struct result_line *line)
{
    struct rules *rules = segments->rules;
    if (segments->count == SEGMENT_LIMIT || items_count(rules->items) > segments->count)
        return FAIL(line->error, "a segment past the limit, or after the items");
    const uint32_t s = segment_item_add(rules->items, segments->count++);
    return field_count(line, 1, 1, rules->rows, &segments->at[s].rows) &&
           field_count(line, 2, 0, segments->at[s].rows, &segments->at[s].clear_rows) &&
           field_weight(line, 3, &rules->base_weights[s]);
}

static bool take_mark(struct segments *segments, const struct result_line *line)
{
    uint64_t rank = 0;
    if (!field_count(line, 1, 1, segments->count, &rank))
        return false;
    struct segment *segment = &segments->at[rank - 1];
    if (segment->mark_count == MOST_MARKS)
        return FAIL(line->error, "more than %d marks of one segment", MOST_MARKS);
    struct segment_mark *mark = &segment->marks[segment->mark_count++];
    for (uint32_t s = 0; s < segments->count; s++) {
        uint64_t rows = 0;
        if (!field_count(line, 2 + s, 0, segments->at[s].rows, &rows))
            return false;
        mark->shares[s] = (double)rows / (double)segments->at[s].rows;
        mark->overall += (double)rows / (double)segments->rules->rows;
    }
    return field_condition(line, 2 + segments->count, &mark->condition);
}

static bool take_test(struct segments *segments, const struct result_line *line)
{
    return field_count(line, 1, 1, ROW_LIMIT, &segments->held_rows) &&
           field_count(line, 2, 1, segments->count, &segments->fewer) &&
           field_real(line, 3, &segments->gain) && field_share(line, 4, &segments->p_value);
}

static bool take_item(struct segments *segments, const struct result_line *line)
{
    struct rules *rules = segments->rules;
    const bool is_value = field_text(line, 2)[0] != '\0';
    if (!field_unescape(line, 1) || (is_value && !field_unescape(line, 2)))
        return false;
    if (items_count(rules->items) == ITEM_LIMIT)
        return field_refuse(line, 1, "an item within the limit");
    const uint32_t item = items_add(rules->items, field_text(line, 1), strlen(field_text(line, 1)));
    if (is_value && item >= segments->count)
        items_set_attribute(rules->items, item, field_text(line, 2));
    const uint32_t literal = literal_present(item);
    if (line->count <= 3)
        return true;
    RESERVE(rules->at, rules->capacity, (size_t)rules->count + 1);
    double *weights = allocate(segments->count, sizeof *weights);
    rules->at[rules->count++] =
        (struct rule){.itemset = {duplicate(&literal, 1, sizeof literal), 1}, .weights = weights};
    bool is_taken = true;
    for (uint32_t s = 0; is_taken && s < segments->count; s++)
        is_taken = field_weight(line, 3 + s, &weights[s]);
    return is_taken;
}

static bool take_line(void *context, const struct result_line *line)
{
    struct segments *segments = context;
    if (is_key(line, "#stop"))
        segments->rules->stop = field_stop(line, 1);
    return is_record(line)            ? take_segment(segments, line)
           : is_key(line, "#rows")    ? field_count(line, 1, 1, ROW_LIMIT, &segments->rules->rows)
           : is_key(line, "#mark")    ? take_mark(segments, line)
           : is_key(line, "#holdout") ? take_test(segments, line)
                                      : !is_key(line, "#item") || take_item(segments, line);
}

static bool read_segments(struct segments *segments, const struct model_text *text, struct error *error)
{
    static const struct result_kind kind = {.name = "segments", .version = 1, .maker = "mtv-segments"};
    static const char *const keys[] = {"#mtv",     "#rows", "#stop", "#columns", "#mark",
                                       "#holdout", "#item", "#end",  NULL};
    enum model_state state = MODEL_CUT;
    if (!result_read_seal(text, &kind, keys, &state, error))
        return false;
    if (state != MODEL_WHOLE)
        return FAIL(error, "%s: the segments %s; run mtv-segments again", text->name,
                    state == MODEL_CUT ? "are cut short (they have no #end line)"
                                       : "were edited or damaged (their checksum differs)");
    return result_parse(text, &kind, take_line, segments, error) &&
           (segments->count > 0 ||
            FAIL(error, "%s: there is no segment; run mtv-segments again", text->name));
}

struct segments *segments_from_text(const struct model_text *text, struct error *error)
{
    struct segments *segments = allocate(1, sizeof *segments);
    struct rules *rules = segments->rules = allocate(1, sizeof *rules);
    *rules = (struct rules){
        .items = items_new(), .base_weights = allocate(SEGMENT_LIMIT, sizeof(double)), .is_segments = true};
    if (!read_segments(segments, text, error)) {
        segments_free(segments);
        return NULL;
    }
    uint32_t *values = allocate(segments->count, sizeof *values);
    for (uint32_t s = 0; s < segments->count; s++)
        values[s] = literal_present(s);
    rules->target = target_of(rules->items, values, segments->count);
    return segments;
}

void segments_free(struct segments *segments)
{
    for (uint32_t s = 0; s < segments->count; s++) {
        for (uint32_t m = 0; m < segments->at[s].mark_count; m++)
            condition_free(&segments->at[s].marks[m].condition);
    }
    rules_free(segments->rules);
    free(segments);
}

struct rules *segments_as_rules(const struct model_text *text, struct error *error)
{
    struct segments *segments = segments_from_text(text, error);
    if (segments == NULL)
        return NULL;
    struct rules *rules = segments->rules;
    segments->rules = NULL;
    segments_free(segments);
    return rules;
}
