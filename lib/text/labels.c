#include "text/labels.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "text/fields.h"
#include "text/unicode.h"

#include <inttypes.h>
#include <string.h>

/* Only under this first line is a backslash an escape; in labels from elsewhere it is itself. */
static const char own_kind[] = "#mtv\tlabels\t";

struct labels {
    struct items *ids;
    struct items *names;
    uint32_t *name_of; /* by id */
    size_t capacity;
    bool has_escapes;
};

static char *trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        text[--length] = '\0';
    return text + strspn(text, " \t");
}

static bool add_label(struct labels *labels, const char *id, const char *name, struct error *error)
{
    if (strlen(id) > NAME_LIMIT || strlen(name) > NAME_LIMIT)
        return FAIL(error, "a name is longer than the limit of %d bytes", NAME_LIMIT);
    const uint32_t count = items_count(labels->ids);
    if (count == ITEM_LIMIT)
        return FAIL(error, "more labels than the limit of %d", ITEM_LIMIT);
    const uint32_t number = items_add(labels->ids, id, strlen(id));
    const uint32_t name_number = items_add(labels->names, name, strlen(name));
    if (number < count && labels->name_of[number] != name_number)
        return FAIL(error, "%.40s has two labels, '%.200s' and '%.200s'", id,
                    items_name(labels->names, labels->name_of[number]), name);
    RESERVE(labels->name_of, labels->capacity, (size_t)number + 1);
    labels->name_of[number] = name_number;
    return true;
}

static bool read_line(struct labels *labels, struct line line, struct error *error)
{
    if (utf8_valid_length(line.text, line.length) < line.length)
        return FAIL(error, "not UTF-8; save the labels as UTF-8 text");
    char *id = trim(line.text + (starts_with(line.text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0));
    if (starts_with(id, own_kind)) {
        labels->has_escapes = true;
        uint64_t version = 0;
        return parse_count(id + strlen(own_kind), &version)
                   ? check_text_version(version, error)
                   : FAIL(error, "the format's version is not a number");
    }
    if (id[0] == '\0' || id[0] == '#')
        return true;
    char *tab = strchr(id, '\t');
    if (tab == NULL)
        return FAIL(error, "a label is an id, a tab and a name, not '%.200s'", id);
    *tab = '\0';
    tab[1 + strcspn(tab + 1, "\t")] = '\0'; /* further fields are remarks */
    char *name = trim(tab + 1);
    if (name[0] == '\0')
        return FAIL(error, "the name of %.40s is empty", id);
    return (!labels->has_escapes || unescape_name(name, error)) && add_label(labels, trim(id), name, error);
}

struct labels *labels_read(struct input *input, struct error *error)
{
    struct labels *labels = allocate(1, sizeof *labels);
    labels->ids = items_new();
    labels->names = items_new();
    struct line line;
    enum read_status status = input_line(input, &line, error);
    while (status == READ_OK && read_line(labels, line, error))
        status = input_line(input, &line, error);
    if (status == READ_END)
        return labels;
    if (status == READ_OK)
        error_prepend(error, "%s:%" PRIu64 ": ", input->name, input->line_number);
    labels_free(labels);
    return NULL;
}

struct labels *labels_load(const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    struct labels *labels = input == NULL ? NULL : labels_read(input, error);
    input_close(input);
    return labels;
}

void labels_free(struct labels *labels)
{
    if (labels == NULL)
        return;
    items_free(labels->ids);
    items_free(labels->names);
    free(labels->name_of);
    free(labels);
}

const char *labels_name(const struct labels *labels, const char *id, size_t length)
{
    const uint32_t number = items_find(labels->ids, id, length);
    return number == NO_ITEM ? NULL : items_name(labels->names, labels->name_of[number]);
}

void labels_write(struct output *output, const struct items *items)
{
    write_kind(output, "labels");
    write_columns(output, "id\tname");
    for (uint32_t item = 0; item < items_count(items); item++) {
        output_format(output, "%" PRIu32 "\t", item + 1);
        write_name(output, items_name(items, item));
        output_char(output, '\n');
    }
}
