#include "text/labels.h"

#include "base/memory.h"
#include "base/number.h"
#include "text/fields.h"
#include "text/list/forms.h"
#include "text/list/lines.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { COLUMNS_MOST = 256 };

struct labels {
    struct items *ids;
    struct items *names;
    uint32_t *name_of; /* by id */
    size_t capacity;
    bool has_escapes; /* only under "#mtv labels"; in labels from elsewhere a backslash is itself */

    /* Of a product list's heading; the separator is 0 without one. */
    char separator;
    size_t width, id_column, name_column;
};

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

/* A tab, or in a line that has none, the first comma or semicolon. */
static char separator_of(const char *line)
{
    const char *first = strpbrk(line, ",;");
    return (char)(strchr(line, '\t') != NULL || first == NULL ? '\t' : *first);
}

/* True if a heading starts or ends with one of the words, in any letter case. */
static bool has_word(const char *heading, const char *const *words)
{
    for (; *words != NULL; words++) {
        const size_t length = strlen(*words);
        if (strlen(heading) >= length && (strncasecmp(heading, *words, length) == 0 ||
                                          strcasecmp(strchr(heading, 0) - length, *words) == 0))
            return true;
    }
    return false;
}

/* The first line of a product list heads more than two columns. The ids are in the first, or behind a column
 * of row numbers; the names are in the first that is headed as one, or else in the next. */
static bool take_heading(struct labels *labels, char **cells, size_t count, char separator)
{
    static const char *const row_numbers[] = {"row_id", "rownames", "index", "Unnamed: 0", NULL};
    static const char *const names[][5] = {{"name", "title", "label", "bezeichnung", NULL},
                                           {"description", "desc", NULL}};
    const size_t id = cells[0][0] == '\0' || has_word(cells[0], row_numbers);
    size_t name = count;
    for (size_t kind = 0; kind < LENGTH(names) && name == count; kind++) {
        for (name = id + 1; name < count && !has_word(cells[name], names[kind]);)
            name++;
    }
    const bool has_digits = strpbrk(cells[id], "0123456789") != NULL;
    if (count < 3 || strspn(cells[id], "0123456789") > 0 ||
        (name >= count && (has_digits || separator == '\t')))
        return false;
    labels->separator = separator;
    labels->width = count;
    labels->id_column = id;
    labels->name_column = name < count ? name : id + 1;
    return true;
}

/* A product without a name gets no label. */
static bool read_product(struct labels *labels, char **cells, size_t count, struct error *error)
{
    const char *id = cells[labels->id_column];
    const char *name = cells[labels->name_column];
    if (count > labels->width)
        return FAIL(error,
                    "the line of %.40s has more cells than the heading; quote a name with a separator in it",
                    id);
    return id[0] == '\0' || name[0] == '\0' || add_label(labels, id, name, error);
}

static bool read_line(struct labels *labels, char *line, struct error *error)
{
    const char separator = (char)(labels->separator != '\0' ? labels->separator : separator_of(line));
    const bool may_be_heading =
        items_count(labels->ids) == 0 && !labels->has_escapes && line[0] != '#' && strstr(line, ", ") == NULL;
    char *cells[COLUMNS_MOST];
    const size_t count = cut_cells(line, separator, cells,
                                   labels->separator != '\0' ? MIN(labels->width + 2, COLUMNS_MOST)
                                   : may_be_heading          ? COLUMNS_MOST
                                                             : 3);
    if (labels->separator != '\0')
        return read_product(labels, cells, count, error);
    if (may_be_heading && take_heading(labels, cells, count, separator))
        return true;
    if (strcmp(cells[0], "#mtv") == 0 && strcmp(cells[1], "labels") == 0) {
        labels->has_escapes = true;
        uint64_t version = 0;
        return parse_count(cells[2], &version) ? check_text_version(version, TEXT_VERSION, error)
                                               : FAIL(error, "the format's version is not a number");
    }
    if (count == 0 || cells[0][0] == '#')
        return true;
    if (cells[0][0] == '\0' || cells[1][0] == '\0')
        return FAIL(error, "a label is an id, a tab and a name, not '%.200s'", cells[cells[0][0] == '\0']);
    if (count > 2 && separator != '\t') /* after a tab, further fields are remarks */
        return FAIL(error, "it is not clear where the name of %.40s ends; quote it, or put a tab before it",
                    cells[0]);
    return (!labels->has_escapes || unescape_name(cells[1], error)) &&
           add_label(labels, cells[0], cells[1], error);
}

struct labels *labels_read(struct input *input, struct error *error)
{
    struct labels *labels = allocate(1, sizeof *labels);
    labels->ids = items_new();
    labels->names = items_new();
    struct list_lines lines = {.input = input};
    struct line line;
    enum read_status status = list_line(&lines, &line, error);
    while (status == READ_OK && read_line(labels, line.text, error))
        status = list_line(&lines, &line, error);
    list_lines_free(&lines);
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
