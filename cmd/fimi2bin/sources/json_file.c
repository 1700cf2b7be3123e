/* JSON and JSON Lines as a grid. An object's keys are columns, and a list within it stays one cell. */
#include "fimi2bin/sources/source.h"

#include "fimi2bin/text/json.h"

#include <inttypes.h>

struct reader {
    struct source *source;
    struct error *error;
    struct items *keys; /* of the columns; "a.b" for a key within another */
    struct json *cells; /* of the record in the making, by column */
    size_t used, capacity;
    struct room path, text;
    uint64_t read, lists, objects; /* bytes; records of each kind */
};

/* "{milk,tea}", "[1, 2]" and "['milk']" are lines of items, and "[new] tea" is a name. */
bool is_json(struct slice start)
{
    struct slice text = slice_trim(start);
    struct json value;
    if (text.length < 2 || !is_one_of(text.text[0], "[{"))
        return false;
    const size_t gap = 1 + slice_span(slice_from(text, 1), " \t");
    return (gap < text.length && is_one_of(text.text[gap], "\"[{\n")) || slice_starts(text, "[('") ||
           (json_take(&text, &value) == NULL && value.kind == JSON_OBJECT);
}

/* Puts a key behind the first `length` bytes of the path, and returns the path's length. */
static size_t extend_path(struct reader *it, size_t length, struct json key)
{
    const struct slice name = json_text(key, &it->text);
    RESERVE(it->path.text, it->path.capacity, length + 1 + name.length);
    it->path.text[length] = '.';
    memcpy(it->path.text + length + (length > 0), name.text, name.length);
    return length + (length > 0) + name.length;
}

static void put_value(struct reader *it, size_t path, struct json value)
{
    for (struct json key, member; value.kind == JSON_OBJECT && json_next(&value.inside, &key, &member);)
        put_value(it, extend_path(it, path, key), member);
    if (value.kind == JSON_OBJECT)
        return;
    const uint32_t column = items_add(it->keys, it->path.text, path);
    for (RESERVE(it->cells, it->capacity, (size_t)column + 1); it->used <= column;)
        it->cells[it->used++] = (struct json){JSON_STRING, .inside = slice_of("")};
    it->cells[column] = value;
}

static bool end_record(struct reader *it)
{
    struct grid *grid = &it->source->grid;
    it->objects += it->used > 0;
    for (uint32_t i = 0; i < it->used; i++)
        grid_put(grid, i, json_text(it->cells[i], &it->text));
    it->used = 0;
    grid_end_line(grid);
    if (it->lists > 0 && it->objects > 0)
        error_set(it->error, "objects and lists are mixed; write all records in one way");
    else if (grid_check(grid, it->read, it->error))
        return true;
    return text_blame(&grid->text, grid->line_count + 1, it->error);
}

static enum json_kind kind_within(struct json value)
{
    struct json first;
    return value.kind >= JSON_LIST && json_next(&value.inside, NULL, &first) ? first.kind : JSON_WORD;
}

/* A list of names is a line of cells, and one of objects is a single cell. */
static bool add_record(struct reader *it, struct json record)
{
    struct grid *grid = &it->source->grid;
    struct json cell;
    if (record.whole.text[0] >= 'a' && record.kind == JSON_LIST && kind_within(record) == JSON_LIST)
        json_take(&(struct slice){record.inside.text, record.inside.length},
                  &record); /* as frozenset({...}) */
    if (record.kind == JSON_OBJECT)
        put_value(it, 0, record);
    else if (record.kind != JSON_LIST || kind_within(record) == JSON_OBJECT)
        grid_put(grid, 0, json_text(record, &it->text));
    else
        for (uint32_t i = 0; json_next(&record.inside, NULL, &cell); i++)
            grid_put(grid, i, json_text(cell, &it->text));
    it->lists += record.kind == JSON_LIST;
    return end_record(it);
}

static bool add_records(struct reader *it, struct json list)
{
    bool is_read = true;
    for (struct json record; is_read && json_next(&list.inside, NULL, &record);)
        is_read = add_record(it, record);
    return is_read;
}

static uint64_t count_parts(struct json value)
{
    uint64_t count = 0;
    for (struct json part; value.kind >= JSON_LIST && json_next(&value.inside, NULL, &part);)
        count++;
    return count;
}

/* {"size": [1, 2], "colour": ["red", "blue"]}, or with objects by row number, as pandas writes a table. */
static bool add_columns(struct reader *it, struct json table, uint64_t width, uint64_t rows)
{
    struct json *columns = allocate((size_t)(2 * width), sizeof *columns); /* keys and what is left of each */
    for (size_t i = 0; i < width; i++)
        json_next(&table.inside, &columns[2 * i], &columns[2 * i + 1]);
    bool is_read = true;
    for (struct json first = {0}, label, cell; is_read && rows-- > 0; is_read = is_read && end_record(it)) {
        for (struct json *column = columns; column < columns + 2 * width && is_read; column += 2) {
            is_read = json_next(&column[1].inside, &label, &cell);
            first = column == columns ? label : first;
            if (!is_read || (column[1].kind == JSON_OBJECT && !slice_equals(first.inside, label.inside)))
                is_read =
                    FAIL(it->error, "%s: the JSON's columns differ in their rows; write a list of records",
                         it->source->name.message);
            else
                put_value(it, extend_path(it, 0, column[0]), cell);
        }
    }
    free(columns);
    return is_read;
}

/* An object without a list of records holds columns, or records or baskets under their ids, or is one record.
 */
static bool add_members(struct reader *it, struct json object)
{
    uint64_t count = 0, shortest = UINT64_MAX, longest = 0;
    struct json key, value;
    for (struct slice rest = object.inside; json_next(&rest, NULL, &value); count++) {
        shortest = value.kind >= JSON_LIST ? MIN(shortest, count_parts(value) + 1) : 0;
        longest = MAX(longest, count_parts(value) + 1);
    }
    if (shortest == 0)
        return add_record(it, object);
    if (shortest == longest && longest > count)
        return add_columns(it, object, count, longest - 1);
    bool is_read = true;
    for (; is_read && json_next(&object.inside, &key, &value); is_read = end_record(it)) {
        put_value(it, extend_path(it, 0, (struct json){JSON_STRING, .inside = slice_of("index")}), key);
        put_value(it,
                  value.kind == JSON_LIST
                      ? extend_path(it, 0, (struct json){JSON_STRING, .inside = slice_of("items")})
                      : 0,
                  value);
    }
    return is_read;
}

/* Notes the lists of records within an object, by their paths. */
static void find_lists(struct reader *it, size_t path, struct json object)
{
    for (struct json key, value; json_next(&object.inside, &key, &value);) {
        if (value.kind == JSON_OBJECT)
            find_lists(it, extend_path(it, path, key), value);
        else if (kind_within(value) >= JSON_LIST)
            put_value(it, extend_path(it, path, key), value);
    }
}

/* A file that is one object mostly wraps its records, as {"orders": [...]} does. "columns" may name them. */
static bool add_document(struct reader *it, struct json object)
{
    find_lists(it, 0, object);
    if (it->used == 0)
        return add_members(it, object);
    uint64_t *sizes = allocate(it->used, sizeof *sizes);
    for (size_t i = 0; i < it->used; i++)
        sizes[i] = it->cells[i].whole.length;
    const uint32_t chosen =
        choose_sheet(&it->source->settings, it->keys, sizes, &it->source->name, it->error);
    free(sizes);
    items_free(it->keys);
    it->keys = items_new();
    it->used = 0;
    struct json names = json_find(object, "columns");
    for (struct json name; chosen != NO_ITEM && kind_within(it->cells[chosen]) == JSON_LIST &&
                           json_next(&names.inside, NULL, &name);) {
        const size_t length = extend_path(it, 0, name);
        items_add(it->keys, it->path.text, length);
    }
    return chosen != NO_ITEM && add_records(it, it->cells[chosen]);
}

/* Brings a whole value into memory, and the start of the next if there is one, so that `rest` tells. */
static bool take_value(struct text *file, struct json *value, struct slice *rest, struct error *error)
{
    for (enum read_status status = READ_OK; status != READ_FAILED;
         status = text_fill(file, 2 * text_unread(file).length + 1, error)) {
        *rest = text_unread(file);
        const char *fault = json_take(rest, value);
        *rest = slice_from(*rest, fault == NULL ? slice_span(*rest, " \t\n,") : 0);
        if (status == READ_OK && (fault == json_truncated || (fault == NULL && rest->length == 0)))
            continue;
        const char *line = file->at;
        for (const char *end = NULL; (end = memchr(line, '\n', (size_t)(rest->text - line))) != NULL;
             line = end + 1)
            file->line_number++;
        file->at = rest->text;
        if (fault == json_truncated)
            return FAIL(error, "%s:%" PRIu64 ": the JSON is truncated; copy or export it again", file->name,
                        file->line_number);
        return fault == NULL ||
               FAIL(
                   error,
                   "%s:%" PRIu64
                   ": the JSON is damaged at '%.*s': %s; mend it, or if it is not JSON, name the --separator",
                   file->name, file->line_number + 1,
                   SHOWN(((struct slice){rest->text, MIN(strcspn(rest->text, "\n"), 30)})), fault);
    }
    return false;
}

static bool read_values(struct reader *it, struct text *file)
{
    struct slice rest = slice_of("[");
    for (struct json value; rest.length > 0;) {
        if (!take_value(file, &value, &rest, it->error))
            return false;
        const bool is_all = it->read == 0 && rest.length == 0;
        it->read += value.whole.length;
        if (!(is_all && value.kind == JSON_OBJECT         ? add_document
              : is_all && kind_within(value) >= JSON_LIST ? add_records
                                                          : add_record)(it, value))
            return false;
    }
    return true;
}

/* The keys are known only at the end. They become the first line, which is empty if there are none. */
bool open_json(struct source *source, struct error *error)
{
    struct grid *grid = &source->grid;
    struct reader it = {source, error, .keys = items_new()};
    grid->text = (struct text){source->name.message, .counts_records = true};
    RESERVE(it.path.text, it.path.capacity, 1);
    const bool is_read = read_values(&it, source->file);
    const uint32_t width = items_count(it.keys);
    const size_t body = grid->length;
    for (uint32_t i = 0; i < width; i++)
        grid_put(grid, i, slice_of(items_name(it.keys, i)));
    grid_end_line(grid);
    char *header = duplicate(grid->bytes + body, grid->length - body, 1);
    memmove(grid->bytes + grid->length - body, grid->bytes, body);
    memcpy(grid->bytes, header, grid->length - body);
    free(header);
    items_free(it.keys);
    free(it.cells);
    free(it.path.text);
    free(it.text.text);
    source->kind = "JSON ";
    source->text = grid_text(grid, source->name.message);
    source->text->counts_records = source->settings.has_skip = source->recipe->keeps_empty = true;
    source->settings.header_rows = width > 0 ? 1 : source->settings.header_rows;
    source->settings.no_header = source->settings.no_header && width == 0;
    source->recipe->dialect = (struct dialect){SEPARATOR_CELLS, .width = width};
    return is_read && text_skip(source->text, width == 0, error);
}
