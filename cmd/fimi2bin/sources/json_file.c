/* JSON and JSON Lines as a grid. An object's keys are columns, and a list within it stays one cell. */
#include "fimi2bin/sources/source.h"

#include "fimi2bin/text/json.h"

#include <inttypes.h>

struct reader {
    struct source *source;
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
static size_t extend_path(struct reader *it, size_t length, struct slice name)
{
    RESERVE(it->path.text, it->path.capacity, length + 1 + name.length);
    it->path.text[length] = '.';
    memcpy(it->path.text + length + (length > 0), name.text, name.length);
    return length + (length > 0) + name.length;
}

static void put_value(struct reader *it, size_t path, struct json value)
{
    for (struct json key, member; value.kind == JSON_OBJECT && json_next(&value.inside, &key, &member);)
        put_value(it, extend_path(it, path, json_text(key, &it->text)), member);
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
        error_set(it->source->error, "objects and lists are mixed; write all records in one way");
    else if (grid_check(grid, it->read, it->source->error))
        return true;
    return text_blame(&grid->text, grid->line_count + 1, it->source->error);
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
    struct slice inside = record.inside;
    if (inside.text > record.whole.text + 1 && kind_within(record) == JSON_LIST) /* as frozenset({...}) */
        json_take(&inside, &record);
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
    for (struct json first = {0}, label = {0}, cell = {0}; is_read && rows-- > 0;
         is_read = is_read && end_record(it)) {
        for (struct json *column = columns; column < columns + 2 * width && is_read; column += 2) {
            json_next(&column[1].inside, &label, &cell);
            first = column == columns ? label : first;
            put_value(it, extend_path(it, 0, json_text(column[0], &it->text)), cell);
            is_read = column[1].kind == JSON_LIST || slice_equals(first.inside, label.inside) ||
                      FAIL(it->source->error, "%s: the columns differ in their rows; write a list of records",
                           it->source->name.message);
        }
    }
    free(columns);
    return is_read;
}

/* An object without a list of records holds columns, or rows under their ids, or is one record. */
static bool add_members(struct reader *it, struct json object)
{
    uint64_t count = 0, shortest = UINT64_MAX, longest = 0;
    struct json key, value;
    for (struct slice rest = object.inside; json_next(&rest, NULL, &value); count++) {
        const uint64_t length = count_parts(value) + 1;
        shortest = value.kind >= JSON_LIST ? MIN(shortest, length) : 0;
        longest = MAX(longest, length);
    }
    if (shortest == 0)
        return add_record(it, object);
    if (shortest == longest && longest > count)
        return add_columns(it, object, count, longest - 1);
    bool is_read = true;
    for (; is_read && json_next(&object.inside, &key, &value); is_read = end_record(it)) {
        put_value(it, extend_path(it, 0, slice_of("index")), key);
        put_value(it, extend_path(it, 0, slice_of(value.kind == JSON_LIST ? "items" : "")), value);
    }
    return is_read;
}

/* Notes the lists of records within an object, by their paths. */
static void find_lists(struct reader *it, size_t path, struct json object)
{
    for (struct json key, value; json_next(&object.inside, &key, &value);) {
        if (value.kind == JSON_OBJECT)
            find_lists(it, extend_path(it, path, key.inside), value);
        else if (kind_within(value) >= JSON_LIST)
            put_value(it, extend_path(it, path, key.inside), value);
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
    const uint32_t chosen = choose_sheet(it->source, it->keys, sizes);
    free(sizes);
    items_free(it->keys);
    it->keys = items_new();
    it->used = 0;
    const bool has_lists = chosen != NO_ITEM && kind_within(it->cells[chosen]) == JSON_LIST;
    for (struct json names = json_find(object, "columns"), name;
         has_lists && json_next(&names.inside, NULL, &name);) {
        const struct slice text = json_text(name, &it->text);
        items_add(it->keys, text.text, text.length);
    }
    return chosen != NO_ITEM && add_records(it, it->cells[chosen]);
}

/* Takes a whole value, and brings the start of the next into memory if there is one. */
static bool take_value(struct text *file, struct json *value, struct error *error)
{
    struct slice rest;
    const char *fault = NULL;
    for (enum read_status status = READ_OK;;) {
        rest = text_unread(file);
        fault = json_take(&rest, value);
        rest = slice_from(rest, fault == NULL ? slice_span(rest, " \t\n,") : 0);
        if (rest.length > 0 || status == READ_END)
            break;
        if ((status = text_fill(file, 2 * text_unread(file).length + 1, error)) == READ_FAILED)
            return false;
    }
    for (; file->at < rest.text; file->at++)
        file->line_number += *file->at == '\n';
    if (fault != NULL)
        error_set(error, "the JSON %s; mend it, or if it is not JSON, name the --separator", fault);
    if (fault != NULL && rest.length > 0)
        error_prepend(error, "at '%.*s', ",
                      SHOWN(((struct slice){rest.text, MIN(strcspn(rest.text, "\n"), 30)})));
    return fault == NULL || text_blame(file, file->line_number + (rest.length > 0), error);
}

static bool read_values(struct reader *it, struct text *file)
{
    bool is_read = true;
    for (struct json value; is_read && file->at < file->end;) {
        if (!take_value(file, &value, it->source->error))
            return false;
        const bool is_all = it->read == 0 && file->at == file->end;
        it->read += value.whole.length;
        if (is_all && value.kind == JSON_OBJECT)
            return add_document(it, value);
        is_read = is_all && kind_within(value) >= JSON_LIST ? add_records(it, value) : add_record(it, value);
    }
    return is_read;
}

/* The keys are known only at the end. They become the first line, which is empty if there are none. */
bool open_json(struct source *source)
{
    struct grid *grid = &source->grid;
    struct reader it = {source, .keys = items_new()};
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
    source->settings.has_skip = source->recipe->keeps_empty = true;
    source->settings.header_rows = width > 0 ? 1 : source->settings.header_rows;
    source->settings.no_header = source->settings.no_header && width == 0;
    return is_read && source_take_grid(source, "JSON ", width, width == 0);
}
