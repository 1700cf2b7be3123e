#include "fimi2bin/write/sink.h"

#include "base/utf8.h"
#include "cli/tool.h"
#include "data/row_sort.h"
#include "fimi2bin/like.h"
#include "text/fields.h"

#include <inttypes.h>
#include <math.h>

/* A range has two numbers where a value had one, and its name must keep to NAME_LIMIT too. */
enum { RANGE_ROOM = 80 };

/* `list` has names between commas, with the escapes of the text format. */
static void exclude(struct sink *sink, const char *list)
{
    for (size_t end = 0; *list != '\0'; list += end + (list[end] != '\0')) {
        for (end = 0; list[end] != '\0' && list[end] != ','; end++)
            end += list[end] == '\\' && list[end + 1] != '\0';
        char *text = duplicate_text(list, end);
        struct error stray; /* such a backslash is itself */
        (void)unescape_name(text, &stray);
        struct slice name = slice_trim(slice_of(text));
        name = sink->settings->fold_case ? fold_case(&sink->folder, name) : name;
        items_add(sink->excluded, name.text, name.length);
        free(text);
    }
}

struct sink *sink_new(const struct settings *settings, struct output *output)
{
    struct sink *sink = allocate(1, sizeof *sink);
    *sink = (struct sink){settings,
                          output,
                          items_new(),
                          .excluded = items_new(),
                          .met = items_new(),
                          .plural = items_new(),
                          .written = items_new(),
                          .columns = items_new()};
    for (size_t i = 0; i < settings->exclusions.count; i++)
        exclude(sink, settings->exclusions.values[i]);
    return sink;
}

void sink_free(struct sink *sink)
{
    binary_writer_abandon(sink->writer);
    spool_free(&sink->spool);
    items_free(sink->items);
    items_free(sink->written);
    items_free(sink->excluded);
    items_free(sink->met);
    items_free(sink->plural);
    key_table_free(&sink->seen);
    items_free(sink->columns);
    free(sink->numbers);
    free(sink->row);
    free(sink->tallies);
    free(sink->folder.text);
    free(sink);
}

static const char *attribute_of(const struct items *items, uint32_t item)
{
    return items_attribute_name(items, items_attribute(items, item));
}

/* Adds an item. One that is claimed for several attributes, or also for none, is plain. */
static uint32_t claim(struct items *items, struct slice name, const char *attribute)
{
    const uint32_t known = items_count(items);
    const uint32_t item = items_add(items, name.text, name.length);
    const char *held = item < known ? attribute_of(items, item) : attribute;
    if (held != NULL)
        items_set_attribute(items, item,
                            attribute != NULL && strcmp(held, attribute) == 0 ? attribute : NULL);
    return item;
}

void sink_place(struct sink *sink, uint32_t item, const char *name)
{
    const bool is_excluded =
        name == NULL || (items_count(sink->excluded) > 0 && has_name(sink->excluded, name));
    if (is_excluded && name != NULL)
        items_add(sink->met, name, strlen(name));
    sink->tallies[item].written =
        is_excluded ? NO_ITEM : claim(sink->written, slice_of(name), attribute_of(sink->items, item));
    sink->tallies[item].is_placed = true;
    sink->renumbers = sink->renumbers || sink->tallies[item].written != item;
}

static uint32_t add_item(struct sink *sink, struct slice prefix, struct slice rest, bool is_value,
                         struct error *error)
{
    char *joined = prefix.length > 0 ? slices_join(prefix, "=", rest) : NULL;
    struct slice name = joined != NULL ? slice_of(joined) : rest;
    name = sink->settings->fold_case ? fold_case(&sink->folder, name) : name;
    char *attribute = is_value ? duplicate_text(name.text, prefix.length) : NULL;
    const uint32_t known = items_count(sink->items);
    uint32_t item = NO_ITEM;
    if (name.length > NAME_LIMIT)
        error_set(error, "the name '%.*s...' is longer than the limit of %d bytes; check the --separator",
                  SHOWN(name), NAME_LIMIT);
    else if (MAX(known, items_count(sink->written)) >= ITEM_LIMIT)
        error_set(error, "more items than the limit of %d", ITEM_LIMIT);
    else
        item = claim(sink->items, name, attribute);
    RESERVE(sink->tallies, sink->tally_capacity, (size_t)known + 1);
    sink->tallies[known] = (struct tally){0};
    free(attribute);
    free(joined);
    return item;
}

/* Placing an item again passes on a dispute about its attribute. */
static uint32_t placed(struct sink *sink, uint32_t item)
{
    if (item != NO_ITEM)
        sink_place(sink, item, items_name(sink->items, item));
    return item;
}

uint32_t sink_item(struct sink *sink, struct slice prefix, struct slice name, struct error *error)
{
    const struct labels *labels = sink->settings->labels;
    const char *label = labels != NULL ? labels_name(labels, name.text, name.length) : NULL;
    if (labels == NULL || label != NULL)
        return placed(sink, add_item(sink, prefix, label != NULL ? slice_of(label) : name, false, error));
    error_set(error, "'%.*s' has no name in the --labels file", SHOWN(name));
    return NO_ITEM;
}

uint32_t sink_value(struct sink *sink, struct slice attribute, struct slice value, char decimal_mark,
                    struct error *error)
{
    const uint32_t item = add_item(sink, attribute, value, true, error);
    if (item == NO_ITEM || attribute_of(sink->items, item) == NULL || decimal_mark == '\0' ||
        attribute.length + value.length + RANGE_ROOM >= NAME_LIMIT ||
        strstr(items_name(sink->items, item) + attribute.length, "..") != NULL)
        return placed(sink, item);
    sink->tallies[item].decimal_mark = decimal_mark;
    sink->holds_rows = true;
    return item;
}

/* Notes the attributes of which the row has several values. */
static void find_plural(struct sink *sink, struct row row)
{
    struct items *seen = items_new();
    for (uint32_t i = 0; i < row.size; i++) {
        const char *name = attribute_of(sink->written, row.items[i]);
        if (name != NULL)
            items_add(has_name(seen, name) ? sink->plural : seen, name, strlen(name));
    }
    items_free(seen);
}

static void write_row(struct sink *sink, struct held_row row)
{
    const struct row_details details = {row.name[0] != '\0' ? row.name : NULL, sink->columns, sink->numbers,
                                        items_count(sink->columns)};
    for (uint32_t column = 0; column < details.number_count; column++)
        sink->numbers[column] = NAN;
    size_t kept = sink->renumbers || details.number_count > 0 ? 0 : row.size;
    for (size_t i = kept; i < row.size; i++) {
        const struct tally *tally = &sink->tallies[row.items[i]];
        if (tally->written == NO_ITEM)
            continue;
        row.items[kept++] = tally->written;
        if (tally->is_exact)
            sink->numbers[tally->column] = tally->number;
    }
    const struct row sorted = {row.items, sort_row(row.items, kept, items_count(sink->written))};
    if (sink->may_be_plural && items_attribute_count(sink->written) > 0)
        find_plural(sink, sorted);
    if (sink->writer == NULL)
        sink->writer = binary_writer_new(sink->output, sink->written);
    for (uint32_t i = 0; i < row.weight; i++)
        binary_write_whole_row(sink->writer, sorted, details);
}

void sink_name_row(struct sink *sink, struct slice name)
{
    const size_t length = utf8_valid_length(name.text, MIN(name.length, NAME_LIMIT));
    memcpy(sink->name, name.text, length);
    sink->name[length] = '\0';
}

bool sink_end_row(struct sink *sink, uint32_t weight, struct error *error)
{
    if (sink->may_be_plural || sink->settings->distinct)
        sink->row_size = sort_row(sink->row, sink->row_size, items_count(sink->items));
    const size_t size = sink->row_size;
    if (sink->settings->distinct) {
        const uint32_t known = sink->seen.count;
        const bool is_new = key_table_add(&sink->seen, sink->row, size * sizeof *sink->row) == known;
        sink->repeats += weight - is_new;
        weight = is_new;
    }
    sink->row_count += weight;
    sink->copies += (MAX(weight, 1) - UINT64_C(1)) * (size + 1);
    if (sink->copies > sink->settings->copies_most)
        return FAIL(error,
                    "the weights add more than the limit of %" PRIu64 " rows and items; divide them by a "
                    "common number, or check that they count rows",
                    sink->settings->copies_most);
    sink->row_size = 0;
    for (size_t i = 0; i < size && sink->holds_rows; i++)
        sink->tallies[sink->row[i]].support += weight;
    const struct held_row row = {sink->row, (uint32_t)size, weight, sink->name};
    if (!sink->holds_rows)
        write_row(sink, row);
    const bool is_kept = !sink->holds_rows || spool_write(&sink->spool, row, error);
    sink->name[0] = '\0';
    return is_kept;
}

static bool write_held_rows(struct sink *sink, struct error *error)
{
    for (uint32_t item = 0; item < items_count(sink->items); item++) {
        if (!sink->tallies[item].is_placed)
            placed(sink, item);
    }
    sink->numbers = allocate(items_count(sink->columns), sizeof *sink->numbers);
    enum read_status status = READ_OK;
    for (struct held_row row; (status = spool_read(&sink->spool, &row, error)) == READ_OK;)
        write_row(sink, row);
    return status == READ_END;
}

static void note_strangers(const struct sink *sink)
{
    for (uint32_t i = 0; i < items_count(sink->excluded); i++) {
        if (!has_name(sink->met, items_name(sink->excluded, i)))
            notice("warning: --exclude: there is no item '%.*s'; a comma within a name is written \\,",
                   SHOWN(slice_of(items_name(sink->excluded, i))));
    }
    if (sink->repeats > 0)
        notice("--distinct left out %" PRIu64 " of %" PRIu64 " rows", sink->repeats,
               sink->repeats + sink->row_count);
    uint32_t count = 0, first = 0;
    const struct like *like = sink->settings->like;
    for (uint32_t item = 0; item < items_count(sink->written) && like != NULL; item++) {
        if (!has_name(like->items, items_name(sink->written, item)) && count++ == 0)
            first = item;
    }
    if (count > 0)
        notice("%" PRIu32 " %s not in the --like data, such as '%.*s'", count,
               count == 1 ? "item is" : "items are", SHOWN(slice_of(items_name(sink->written, first))));
}

bool sink_finish(struct sink *sink, struct error *error)
{
    if (sink->holds_rows && !write_held_rows(sink, error))
        return false;
    for (uint32_t item = 0; item < items_count(sink->written); item++) {
        const char *attribute = attribute_of(sink->written, item);
        if (attribute != NULL && has_name(sink->plural, attribute))
            items_set_attribute(sink->written, item, NULL);
    }
    note_strangers(sink);
    if (sink->writer != NULL)
        binary_writer_finish(sink->writer);
    sink->writer = NULL;
    return true;
}
