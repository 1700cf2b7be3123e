/* A section's data as JSON and as CSV. */
#include "mtv-report/forms/forms.h"
#include "text/glyphs.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { JSON_VERSION = 1 };

static void write_number(struct output *output, double number, const char *unknown)
{
    if (!isfinite(number))
        output_string(output, unknown);
    else if (number == round(number) && fabs(number) < 1e18)
        output_format(output, "%" PRId64, (int64_t)number);
    else
        output_format(output, "%.10g", number);
}

static void write_json_string(struct output *output, const char *text)
{
    if (text == NULL) {
        output_string(output, "null");
        return;
    }
    output_char(output, '"');
    while (*text != '\0') {
        const char *start = text;
        const uint32_t code = glyph_next(&text);
        if (code == '"' || code == '\\')
            output_format(output, "\\%c", *start);
        else if (glyph_is_control(code) || code == '<') /* '<' would end a page's <script> */
            output_format(output, "\\u%04" PRIx32, code);
        else
            glyph_copy(output, start);
    }
    output_char(output, '"');
}

static bool has_members(const struct datum *datum)
{
    return datum->type == DATUM_OBJECT || datum->type == DATUM_LIST;
}

/* In an outer list, each member that has members of its own gets a line. */
static void write_json_value(struct output *output, const struct datum *datum, bool is_outer)
{
    if (datum->key != NULL)
        output_format(output, "\"%s\": ", datum->key);
    if (datum->type == DATUM_NUMBER) {
        write_number(output, datum->number, "null");
    } else if (datum->type == DATUM_FLAG) {
        output_string(output, datum->number != 0 ? "true" : "false");
    } else if (!has_members(datum)) {
        write_json_string(output, datum->text);
    } else {
        const bool is_list = datum->type == DATUM_LIST;
        const bool has_lines = is_outer && is_list && datum->first != NULL && has_members(datum->first);
        const char *separator = has_lines ? "\n    " : "";
        output_char(output, is_list ? '[' : '{');
        for (const struct datum *member = datum->first; member != NULL; member = member->next) {
            if (member->is_csv_only)
                continue;
            output_string(output, separator);
            write_json_value(output, member, false);
            separator = has_lines ? ",\n    " : ", ";
        }
        output_string(output, has_lines ? "\n  ]" : is_list ? "]" : "}");
    }
}

void write_json(struct output *output, const char *title, const struct section *section)
{
    output_format(output, "{\n  \"version\": %d,\n  \"title\": ", JSON_VERSION);
    write_json_string(output, title);
    for (const struct datum *member = section->data->first; member != NULL; member = member->next) {
        output_string(output, ",\n  ");
        write_json_value(output, member, true);
    }
    for (const struct section *later = section->next; later != NULL; later = later->next) {
        output_string(output, later == section->next ? ",\n  \"with\": [\n    " : ",\n    ");
        write_json_value(output, later->data, false);
    }
    output_string(output, section->next != NULL ? "\n  ]\n}\n" : "\n}\n");
}

/* Writes the row's last member whose key is the `length` bytes at `key`. */
static void write_csv_cell(struct output *output, const struct datum *row, const char *key, size_t length)
{
    struct datum cell = {.type = DATUM_TEXT};
    for (const struct datum *member = row->first; member != NULL; member = member->next) {
        if (strncmp(member->key, key, length) == 0 && member->key[length] == '\0')
            cell = *member;
    }
    if (cell.type == DATUM_NUMBER)
        write_number(output, cell.number, "");
    else if (cell.type == DATUM_FLAG)
        output_string(output, cell.number != 0 ? "yes" : "no");
    else if (cell.text != NULL && cell.type == DATUM_WORD)
        output_string(output, cell.text);
    else if (cell.text != NULL)
        write_csv_text(output, cell.text);
}

void write_csv(struct output *output, const struct section *section)
{
    output_format(output, "%s\n", section->csv_columns);
    for (const struct datum *row = section->csv_rows->first; row != NULL; row = row->next) {
        for (const char *key = section->csv_columns; *key != '\0'; key += *key == ',') {
            const size_t length = strcspn(key, ",");
            write_csv_cell(output, row, key, length);
            key += length;
            output_char(output, *key == ',' ? ',' : '\n');
        }
    }
}
