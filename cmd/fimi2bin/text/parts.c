#include "fimi2bin/text/parts.h"

#include "base/memory.h"
#include "fimi2bin/text/heading.h"
#include "fimi2bin/text/json.h"
#include "fimi2bin/text/record.h"

void parts_start(struct parts *parts, struct slice list)
{
    parts->rest = list;
    parts->has_more = list.length > 0;
    parts->is_json = false;
}

/* "(1, 2)" is a point and "('tea')" is a name, but "('tea',)" and "set()" are lists. */
static bool is_json_list(struct slice cell)
{
    struct json list;
    const bool is_tuple =
        cell.length > 1 && (cell.text[0] != '(' || (is_one_of(cell.text[1], "'\"") && slice_has(cell, ',')));
    return is_tuple && is_one_of(cell.text[cell.length - 1], ")]}") && json_take(&cell, &list) == NULL &&
           cell.length == 0;
}

static bool has_plain_brackets(struct slice cell)
{
    return (slice_starts(cell, "[") && slice_ends(cell, slice_of("]"))) ||
           (slice_starts(cell, "{") && slice_ends(cell, slice_of("}")));
}

bool is_in_brackets(struct slice cell)
{
    return has_plain_brackets(cell) || is_json_list(cell);
}

void parts_of_cell(struct parts *parts, struct slice cell, const char *inner)
{
    const bool is_json = is_json_list(cell);
    parts_start(parts,
                !is_json && has_plain_brackets(cell) ? (struct slice){cell.text + 1, cell.length - 2} : cell);
    parts->is_json = is_json;
    parts->inner = inner;
}

/* Takes the next value that is no list. Without an `inner`, an object gives its keys in turn. */
static bool next_value(struct slice *rest, const char *inner, struct json *value)
{
    for (;;) {
        *rest = slice_from(*rest, slice_span(*rest, " \t\n,[])}"));
        const bool follows_key = slice_starts(*rest, ":");
        *rest = slice_from(*rest, follows_key);
        if (json_take(rest, value) != NULL)
            return false;
        if (!follows_key && (value->kind < JSON_LIST || (value->kind == JSON_OBJECT && inner != NULL)))
            return true;
        *rest = follows_key ? *rest : slice_between(value->inside.text, rest->text + rest->length);
    }
}

/* A key that is headed as an item comes first, then any with a string, then an id. */
char *likely_inner(struct slice cell)
{
    struct json object, best[2] = {{0}};
    uint32_t best_rank = 0;
    const bool has_object =
        is_json_list(cell) && next_value(&cell, "", &object) && object.kind == JSON_OBJECT;
    for (struct json key, value; has_object && json_next(&object.inside, &key, &value);) {
        const enum meaning meaning =
            slice_is_listed(key.inside, "name,title,label") ? MEANS_ITEM : heading_meaning(key.inside);
        const uint32_t rank = means_item(meaning)  ? meaning
                              : means_key(meaning) ? 1
                                                   : 2 * (value.kind == JSON_STRING);
        if (rank > best_rank && value.kind != JSON_LIST) {
            best[0] = key;
            best[1] = value;
            best_rank = rank;
        }
    }
    if (best_rank == 0)
        return NULL;
    char *below = likely_inner(best[1].whole);
    char *path = slices_join(best[0].inside, below != NULL ? "." : "", slice_of(below != NULL ? below : ""));
    free(below);
    return path;
}

void parts_free(struct parts *parts)
{
    free(parts->unquoted.text);
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == SEPARATOR_BLANKS && c == '\t');
}

/* Returns the offset of the separator behind a quoted part, or 0 if `rest` does not start with one. */
static size_t take_quoted(struct parts *parts, char separator, struct slice *part)
{
    const struct slice rest = parts->rest;
    const size_t open = slice_starts(rest, "u"); /* as in Python 2 */
    if (open == rest.length || (rest.text[open] != '"' && rest.text[open] != '\''))
        return 0;
    RESERVE(parts->unquoted.text, parts->unquoted.capacity, rest.length);
    size_t length = 0;
    size_t at = open + 1;
    for (; at < rest.length && rest.text[at] != rest.text[open]; at++) {
        at += rest.text[at] == '\\' && at + 1 < rest.length && is_one_of(rest.text[at + 1], "\\'\"%");
        parts->unquoted.text[length++] = rest.text[at];
    }
    if (at++ == rest.length)
        return 0;
    while (at < rest.length && is_blank(rest.text[at]) && !separates(rest.text[at], separator))
        at++;
    *part = slice_trim((struct slice){parts->unquoted.text, length});
    return at == rest.length || separates(rest.text[at], separator) ? at : 0;
}

bool parts_next(struct parts *parts, char separator, struct slice *part)
{
    struct json value;
    if (!parts->has_more || (parts->is_json && !next_value(&parts->rest, parts->inner, &value)))
        return false;
    if (parts->is_json) {
        *part = slice_trim(
            json_text(value.kind == JSON_OBJECT ? json_find(value, parts->inner) : value, &parts->unquoted));
        return true;
    }
    while (parts->rest.length > 0 && is_blank(parts->rest.text[0]) &&
           (separator != '\t' || parts->rest.text[0] == ' '))
        parts->rest = slice_from(parts->rest, 1);
    size_t end = take_quoted(parts, separator, part);
    if (end == 0) {
        while (end < parts->rest.length && !separates(parts->rest.text[end], separator))
            end++;
        *part = slice_trim((struct slice){parts->rest.text, end});
    }
    parts->has_more = end < parts->rest.length;
    parts->rest = slice_from(parts->rest, end + parts->has_more);
    return true;
}
