#include "text/result.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/fit/chain.h"
#include "text/fields.h"
#include "text/list/lines.h"
#include "text/list/list.h"
#include "text/seal.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

struct reader {
    const struct result_kind *kind;
    result_taker *take;
    void *context;
    const char *const *sealed_keys; /* NULL if the seal is not asked for */
    struct seal seal;
    bool is_marked; /* the `#mtv` line has come */
    struct result_line line;
    size_t capacity;
};

static bool refuse_kind(const struct result_kind *kind, const char *cause, struct error *error)
{
    return FAIL(error, "%s %s, which is what %s writes", cause, kind->name, kind->maker);
}

static bool check_kind(struct reader *reader)
{
    const struct result_kind *kind = reader->kind;
    const struct result_line *line = &reader->line;
    if (kind->name == NULL || !is_key(line, "#mtv"))
        return true;
    if (strcmp(field_text(line, 1), kind->name) != 0) /* a seal tells of such a line in its own way */
        return reader->sealed_keys != NULL || refuse_kind(kind, "this is not", line->error);
    reader->is_marked = true;
    uint64_t version = 0;
    return !parse_count(field_text(line, 2), &version) ||
           check_text_version(version, kind->version, line->error);
}

static bool is_sealed(const char *line, const char *const *keys)
{
    const size_t length = strcspn(line, "\t");
    while (*keys != NULL && (strlen(*keys) != length || memcmp(*keys, line, length) != 0))
        keys++;
    return line[0] != '#' || *keys != NULL;
}

static bool read_line(struct reader *reader, struct line text)
{
    if (text.text[strspn(text.text, " \t")] == '\0')
        return true;
    if (reader->sealed_keys != NULL && is_sealed(text.text, reader->sealed_keys))
        seal_read(&reader->seal, text);
    struct result_line *line = &reader->line;
    line->count = 1;
    for (const char *tab = strchr(text.text, '\t'); tab != NULL; tab = strchr(tab + 1, '\t'))
        line->count++;
    RESERVE(line->fields, reader->capacity, line->count);
    split_fields(text.text, line->fields, line->count);
    const bool is_due = reader->is_marked || reader->kind->may_be_sifted || reader->kind->name == NULL;
    return check_kind(reader) && (!is_due || reader->take == NULL || reader->take(reader->context, line));
}

/* Closes the input. */
static bool read_lines(struct reader *reader, struct input *input, struct error *error)
{
    struct list_lines lines = {.input = input};
    struct line text;
    enum read_status status = READ_OK;
    reader->line.error = error;
    while ((status = list_line(&lines, &text, error)) == READ_OK) {
        reader->line.number = input->line_number;
        if (!read_line(reader, text)) {
            error_prepend(error, "%s:%" PRIu64 ": ", input->name, input->line_number);
            break;
        }
    }
    const bool is_empty = input->line_number == 0;
    if (status == READ_END && reader->kind->name != NULL && !reader->is_marked &&
        (is_empty || !reader->kind->may_be_sifted)) {
        refuse_kind(reader->kind, is_empty ? "this is empty, not" : "this is not", error);
        error_prepend(error, "%s: ", input->name);
        status = READ_FAILED;
    }
    free(reader->line.fields);
    list_lines_free(&lines);
    input_close(input);
    return status == READ_END;
}

bool result_load(const char *path, const struct result_kind *kind, result_taker *take, void *context,
                 struct error *error)
{
    struct reader reader = {.kind = kind, .take = take, .context = context};
    struct input *input = input_open(path, error);
    return input != NULL && read_lines(&reader, input, error);
}

bool result_parse(const struct model_text *text, const struct result_kind *kind, result_taker *take,
                  void *context, struct error *error)
{
    struct reader reader = {.kind = kind, .take = take, .context = context};
    size_t length = text->length;
    /* The last line of a model that was cut may be half a line. */
    while (text->state == MODEL_CUT && length > 0 && text->bytes[length - 1] != '\n')
        length--;
    return read_lines(&reader, input_from_memory(text->name, text->bytes, length), error);
}

bool result_read_seal(const struct model_text *text, const struct result_kind *kind, const char *const *keys,
                      enum model_state *state, struct error *error)
{
    struct reader reader = {.kind = kind, .sealed_keys = keys};
    const bool is_read = read_lines(&reader, input_from_memory(text->name, text->bytes, text->length), error);
    *state = reader.seal.is_intact ? MODEL_WHOLE : reader.seal.has_ended ? MODEL_EDITED : MODEL_CUT;
    return is_read;
}

bool result_is(const struct model_text *text, const char *kind)
{
    char mark[64];
    (void)snprintf(mark, sizeof mark, "\n#mtv\t%s\t", kind);
    return starts_with(text->bytes, mark + 1) || strstr(text->bytes, mark) != NULL;
}

bool is_key(const struct result_line *line, const char *key)
{
    return strcmp(line->fields[0], key) == 0;
}

bool is_record(const struct result_line *line)
{
    return line->fields[0][0] != '#';
}

const char *field_text(const struct result_line *line, size_t field)
{
    return field < line->count ? line->fields[field] : "";
}

bool field_is_unknown(const struct result_line *line, size_t field)
{
    return strcmp(field_text(line, field), "NA") == 0;
}

bool field_refuse(const struct result_line *line, size_t field, const char *wanted)
{
    return FAIL(line->error, "'%.80s' is not %s", field_text(line, field), wanted);
}

bool field_count(const struct result_line *line, size_t field, uint64_t least, uint64_t most, uint64_t *count)
{
    return (parse_count(field_text(line, field), count) && *count >= least && *count <= most) ||
           field_refuse(line, field, "a count within its limits");
}

bool field_real(const struct result_line *line, size_t field, double *real)
{
    return parse_real(field_text(line, field), real) || field_refuse(line, field, "a number");
}

bool field_real_or_nan(const struct result_line *line, size_t field, double *real)
{
    *real = NAN;
    return field_is_unknown(line, field) || field_real(line, field, real);
}

bool field_share(const struct result_line *line, size_t field, double *share)
{
    return (parse_real(field_text(line, field), share) && *share >= 0 && *share <= 1) ||
           field_refuse(line, field, "a frequency");
}

bool field_weight(const struct result_line *line, size_t field, double *weight)
{
    return field_real(line, field, weight) &&
           (fabs(*weight) <= -WEIGHT_NEVER || field_refuse(line, field, "a number within the limits"));
}

bool field_choice(const struct result_line *line, size_t field, const char *const *words, const char *wanted,
                  uint32_t *choice)
{
    for (*choice = 0; words[*choice] != NULL; ++*choice) {
        if (strcmp(field_text(line, field), words[*choice]) == 0)
            return true;
    }
    return field_refuse(line, field, wanted);
}

enum stop field_stop(const struct result_line *line, size_t field)
{
    for (enum stop stop = STOP_CONVERGED; stop <= STOP_INTERRUPTED; stop++) {
        if (strcmp(field_text(line, field), stop_name(stop)) == 0)
            return stop;
    }
    return STOP_NONE;
}

bool field_unescape(const struct result_line *line, size_t field)
{
    if (field < line->count && !unescape_name(line->fields[field], line->error))
        return false;
    const size_t length = strlen(field_text(line, field));
    return (length > 0 && length <= NAME_LIMIT) || field_refuse(line, field, "a name within the limits");
}

bool field_itemset(const struct result_line *line, size_t field, const struct items *items,
                   struct itemset *itemset)
{
    return itemset_parse(field_text(line, field), items, itemset, line->error);
}
