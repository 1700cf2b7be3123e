#include "text/list/list.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "text/fields.h"
#include "text/list/counts.h"
#include "text/list/forms.h"
#include "text/list/header.h"
#include "text/list/lines.h"

#include <inttypes.h>
#include <string.h>

struct list_reader {
    struct list_options options;
    struct list_lines lines;
    struct list_layout layout;
    struct list_counts counts;
    struct name_reader names, consequent_names;
    enum bracket_scale scale, confidence_scale;
    uint64_t range_lines;   /* passed over */
    uint64_t doubtful_line; /* the first like "a,12", read as two items while nothing said it was CSV */
};

struct list_reader *list_reader_new(struct input *input, struct items *items, struct list_options options)
{
    struct list_reader *reader = allocate(1, sizeof *reader);
    reader->options = options;
    reader->lines.input = input;
    reader->layout = USUAL_LAYOUT;
    reader->names = (struct name_reader){.items = items, .growing = options.add_items ? items : NULL};
    reader->consequent_names = reader->names;
    return reader;
}

void list_reader_free(struct list_reader *reader)
{
    if (reader == NULL)
        return;
    list_lines_free(&reader->lines);
    list_counts_free(&reader->counts);
    name_reader_free(&reader->names);
    name_reader_free(&reader->consequent_names);
    free(reader);
}

static struct span whole(const char *text)
{
    return (struct span){text, strlen(text)};
}

/* Reads names as a person types them: in our notation, in quotes, or in braces. */
static bool read_typed(struct name_reader *names, char *text, struct itemset *itemset, struct error *error)
{
    text += strspn(text, " ");
    struct form form = {.names = text, .notation = NOTATION_OURS};
    if (names_match(names, whole(text), itemset))
        return true;
    const char *quote = closing_quote(text);
    if (!cut_collection(text, &form) && quote != NULL && strrchr(text, '"')[1] == '\0')
        form.notation = NOTATION_QUOTED;
    return names_read(names, form.names, form.notation, itemset, error);
}

static bool check_rules_are_allowed(const struct list_reader *reader, struct error *error)
{
    return reader->options.allow_rules ||
           FAIL(error, "a rule cannot stand in this list; rules are background, given with --known");
}

/* A miner's rule with nothing on the left says how frequent its right side is. */
static bool read_printed_rule(struct list_reader *reader, struct rule_form rule, struct list_entry *entry,
                              struct error *error)
{
    entry->stated = rule.right.stated;
    if (!check_rules_are_allowed(reader, error) ||
        !names_read(&reader->names, rule.left.names, rule.left.notation, &entry->itemset, error) ||
        !names_read(&reader->consequent_names, rule.right.names, rule.right.notation, &entry->consequent,
                    error))
        return false;
    if (entry->consequent.size == 0)
        return FAIL(error, "a rule needs items on both sides of its arrow");
    if (entry->itemset.size == 0)
        *entry = (struct list_entry){.itemset = entry->consequent, .stated = entry->stated};
    return true;
}

static bool read_rule(struct list_reader *reader, char *left, char *right, struct list_entry *entry,
                      struct error *error)
{
    if (!check_rules_are_allowed(reader, error))
        return false;
    struct form form = {.names = right + strspn(right, " "), .stated = entry->stated};
    enum bracket_scale scale = BRACKETS_UNKNOWN;
    if (form.stated.kind == STATED_NOTHING &&
        !names_match(&reader->consequent_names, whole(form.names), &entry->consequent)) {
        if (!cut_marked_number(form.names, &scale, &form))
            (void)cut_last_frequency(form.names, &form);
        if (form.stated.kind == STATED_UNCLEAR && form.stated.value <= 1)
            form.stated.kind = STATED_FREQUENCY;
    }
    entry->stated = stated_as_frequency(form.stated);
    if (!read_typed(&reader->names, left, &entry->itemset, error) ||
        !read_typed(&reader->consequent_names, form.names, &entry->consequent, error))
        return false;
    if (entry->itemset.size == 0 || entry->consequent.size == 0)
        return FAIL(error, "a rule needs items on both sides of its arrow");
    return true;
}

/* Reads the cell that holds the itemset or rule. If it stands alone, it may hold the number too. */
static bool read_itemset_cell(struct list_reader *reader, char *cell, bool is_alone, struct list_entry *entry,
                              struct error *error)
{
    if (names_match(&reader->names, whole(cell), &entry->itemset))
        return true;
    char *right = NULL;
    if (cut_arrow(cell, false, &right))
        return read_rule(reader, cell, right, entry, error);
    const bool is_no_itemset = !reader->options.add_items && strstr(cell, " <-") != NULL &&
                               !names_read(&reader->names, cell, NOTATION_OURS, &entry->itemset, error);
    struct rule_form rule;
    if (is_alone && cut_backward_rule(cell, is_no_itemset, &reader->confidence_scale, &rule))
        return read_printed_rule(reader, rule, entry, error);
    struct form form = {.names = cell, .stated = entry->stated};
    const bool may_be_tight_rule =
        reader->options.allow_rules && !reader->options.add_items && strstr(cell, "=>") != NULL;
    if (may_be_tight_rule && !names_read(&reader->names, cell, NOTATION_OURS, &entry->itemset, error) &&
        cut_arrow(cell, true, &right))
        return read_rule(reader, cell, right, entry, error);
    if (is_alone && !cut_marked_number(cell, &reader->scale, &form) && reader->options.add_items)
        (void)cut_last_frequency(cell, &form);
    entry->stated = form.stated;
    return read_typed(&reader->names, form.names, &entry->itemset, error);
}

/* Tabs between items are no form of ours, but the first item alone would be a silent misreading. */
static bool read_other_cell(struct list_reader *reader, const char *cell, struct stated *stated,
                            struct error *error)
{
    struct itemset itemset;
    if (names_match(&reader->consequent_names, whole(cell), &itemset))
        return FAIL(error, "the item '%.200s' stands where a number should; put commas between items", cell);
    stated->kind = STATED_UNCLEAR;
    return true;
}

static bool read_cells(struct list_reader *reader, char *line, struct list_entry *entry, struct error *error)
{
    const struct list_layout *layout = &reader->layout;
    char *cells[CELLS_MOST + 1];
    if (layout->itemset_cell == 0)
        line += strspn(line, "\t "); /* indentation */
    (void)cut_cells(line, layout->separator, cells, LENGTH(cells));
    const char *number = cells[layout->number_cell];
    if (!stated_parse(number, &entry->stated) && !read_other_cell(reader, number, &entry->stated, error))
        return false;
    const bool lacks_support = strcmp(number, "NA") == 0;
    if (lacks_support)
        (void)stated_parse(cells[layout->number_cell + 1], &entry->stated);
    if (lacks_support || layout->has_frequencies)
        entry->stated = stated_as_frequency(entry->stated);
    return read_itemset_cell(reader, cells[layout->itemset_cell], number[0] == '\0', entry, error);
}

/* The quick path: known names, then nothing, or a tab and a number. */
static bool read_usual_line(struct list_reader *reader, struct line line, struct list_entry *entry)
{
    if (reader->layout.separator != '\t' || reader->layout.itemset_cell != 0 ||
        reader->layout.number_cell != 1)
        return false;
    char *tab = memchr(line.text, '\t', line.length);
    const struct span names = {line.text, tab != NULL ? (size_t)(tab - line.text) : line.length};
    if (!names_match(&reader->names, names, &entry->itemset))
        return false;
    if (tab == NULL)
        return true;
    char *end = tab + 1 + strcspn(tab + 1, "\t");
    const char after = *end;
    *end = '\0';
    const bool has_number = stated_parse(tab + 1, &entry->stated) && entry->stated.kind != STATED_NOTHING;
    *end = after;
    if (reader->layout.has_frequencies)
        entry->stated = stated_as_frequency(entry->stated);
    return has_number;
}

/* A line such as "a,b",12 shows that a list without a header is CSV. */
static void notice_csv(struct list_layout *layout, const char *line)
{
    const char *quote = closing_quote(line);
    if (quote != NULL && (quote[1] == ',' || quote[1] == ';') && quote[2] >= '0' && quote[2] <= '9' &&
        strchr(line, '\t') == NULL)
        layout->separator = quote[1];
}

/* "pattern count" is no row of titles if the data has those two items. */
static bool read_titles(struct list_reader *reader, const char *line)
{
    struct list_layout layout = reader->layout;
    if (!layout_read_titles(&layout, line))
        return false;
    struct itemset itemset;
    struct error ignored;
    if (!reader->options.add_items && strchr(line, '\t') == NULL && layout.separator == '\t' &&
        names_read(&reader->names, line, NOTATION_OURS, &itemset, &ignored))
        return false;
    reader->layout = layout;
    return true;
}

static bool read_unusual_line(struct list_reader *reader, char *line, struct list_entry *entry,
                              struct error *error)
{
    *entry = (struct list_entry){0};
    struct form form = {0};
    if (is_hash_line(line)) {
        char *cells[CELLS_MOST];
        return layout_read_hash_line(&reader->layout, line, cells, error) &&
               list_counts_read(&reader->counts, cells, &reader->names, error);
    }
    struct rule_form rule;
    if (cut_rule_row(line, &reader->layout.rules, &rule))
        return read_printed_rule(reader, rule, entry, error);
    if (strstr(line, "} => {") == NULL && cut_collection(line, &form)) {
        entry->stated = form.stated;
        return names_read(&reader->names, form.names, form.notation, &entry->itemset, error);
    }
    if (read_titles(reader, line))
        return true;
    notice_csv(&reader->layout, line);
    return read_cells(reader, line, entry, error);
}

static bool ends_like_csv(struct line line)
{
    size_t at = line.length;
    while (at > 0 && line.text[at - 1] >= '0' && line.text[at - 1] <= '9')
        at--;
    return at > 0 && at < line.length && line.text[at - 1] == ',' && strchr(line.text, '\t') == NULL;
}

/* Leaves the entry's itemset empty if the line holds none. */
static bool read_line(struct list_reader *reader, struct line line, struct list_entry *entry,
                      struct error *error)
{
    const bool was_tabbed = reader->layout.separator == '\t';
    const bool is_doubtful = was_tabbed && reader->doubtful_line == 0 && ends_like_csv(line);
    if ((line.text[0] == '#' || !read_usual_line(reader, line, entry)) &&
        !read_unusual_line(reader, line.text, entry, error))
        return false;
    if (was_tabbed && reader->layout.separator == ',' && reader->doubtful_line != 0)
        return FAIL(error,
                    "this line is CSV, so line %" PRIu64 " may end with a support and not with an item; "
                    "put the line 'itemset,support' first",
                    reader->doubtful_line);
    if (is_doubtful && entry->itemset.size > 0 && entry->stated.kind == STATED_NOTHING &&
        reader->layout.separator == '\t')
        reader->doubtful_line = reader->lines.input->line_number;
    return true;
}

static void note_counts(struct list_reader *reader, const struct list_entry *entry)
{
    const struct itemset itemset = entry->itemset;
    if (itemset.size == 1 && entry->consequent.size == 0 && !literal_is_absent(itemset.literals[0]))
        list_counts_note_single(&reader->counts, literal_item(itemset.literals[0]), entry->stated);
    /* Every row supports the empty set, which LCM prints first. */
    if (itemset.size == 0 && entry->stated.kind == STATED_SUPPORT && entry->stated.value <= COUNT_LIMIT &&
        reader->scale == BRACKETS_COUNTS && !reader->counts.has_rows) {
        reader->counts.has_rows = true;
        reader->counts.rows = (uint64_t)entry->stated.value;
    }
}

static bool is_range_rule(struct line line)
{
    const size_t length = strlen(RANGES_MARK);
    if (line.length <= length || line.text[0] == '#' ||
        strcmp(line.text + line.length - length, RANGES_MARK) != 0)
        return false;
    const char *support = strchr(line.text, '\t') + 1;
    return *support >= '0' && *support <= '9';
}

enum read_status list_read(struct list_reader *reader, struct list_entry *entry, struct error *error)
{
    const struct input *input = reader->lines.input;
    do {
        struct line line;
        *entry = (struct list_entry){0};
        const enum read_status status = list_line(&reader->lines, &line, error);
        if (status == READ_END && input->line_number == 0 && reader->options.warn_if_empty)
            notice("%s is empty", input->name);
        if (status != READ_OK)
            return status;
        if (!line.is_whole && reader->layout.awaits_end)
            return READ_END;
        if (!line.is_whole && reader->layout.is_ours && !is_hash_line(line.text))
            notice("%s:%" PRIu64 ": the last line has no line end; was the list cut short?", input->name,
                   input->line_number);
        if (is_range_rule(line)) {
            if (reader->range_lines++ == 0)
                notice("%s:%" PRIu64
                       ": warning: passing over the rules with a range, such as this one: a range "
                       "is no item. mtv-rules without --ranges makes none",
                       input->name, input->line_number);
        } else if (!read_line(reader, line, entry, error)) {
            error_prepend(error, "%s:%" PRIu64 ": ", input->name, input->line_number);
            return READ_FAILED;
        }
        note_counts(reader, entry);
    } while (entry->itemset.size == 0);
    entry->line_number = input->line_number;
    return READ_OK;
}

bool list_may_wait(const struct list_reader *reader)
{
    /* Remarks and empty lines are passed over, so it matters little that one is at hand. */
    const struct input *input = reader->lines.input;
    return input_would_wait(input) ||
           (input->start < input->end && strchr("#\r\n", input->buffer[input->start]) != NULL);
}

uint64_t list_rows(const struct list_reader *reader)
{
    return list_counts_rows(&reader->counts);
}

bool list_has_rows(const struct list_reader *reader)
{
    return reader->counts.has_rows && !reader->counts.rows_differ;
}

uint64_t list_item_count(const struct list_reader *reader)
{
    return reader->counts.item_count;
}

struct margins list_margins(const struct list_reader *reader)
{
    return list_counts_margins(&reader->counts, items_count(reader->names.items));
}

bool itemset_parse(const char *text, const struct items *items, struct itemset *itemset, struct error *error)
{
    struct name_reader names = {.items = items};
    char *copy = duplicate_text(text, strlen(text));
    const bool is_read =
        names_read(&names, text, NOTATION_OURS, itemset, error) || read_typed(&names, copy, itemset, error);
    if (is_read)
        *itemset = itemset_copy(*itemset);
    free(copy);
    name_reader_free(&names);
    return is_read;
}
