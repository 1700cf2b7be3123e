/* The items that a cell gives, by the role of its column. */
#include "fimi2bin/read/reading.h"

#include "cli/tool.h"
#include "fimi2bin/detect/shares.h"
#include "fimi2bin/text/cell.h"

#include <math.h>

#define MEANS_MISSING UINT32_MAX /* any other meaning in a lexicon is an item plus one */

static const double false_notice_chance = 0.01; /* for one column of lists */

/* One of the parts that a column's lists have. */
struct part {
    uint64_t count;
    uint32_t leader; /* the part that it has followed each time, or NO_ITEM */
};

/* One for each column, and one more that all columns of bare items share. */
struct field {
    struct lexicon lexicon;
    uint32_t flag;      /* the item */
    struct part *parts; /* by word */
    size_t part_count, part_capacity;
    uint64_t list_count;
    char *inner; /* the key that gives the items of objects, if no option names one */
};

/* A flag is an item even if no row has it. */
bool cells_open(struct reading *reading)
{
    const struct recipe *recipe = reading->recipe;
    reading->fields = allocate((size_t)recipe->column_count + 1, sizeof *reading->fields);
    for (uint32_t i = 0; i <= recipe->column_count; i++) {
        struct field *field = &reading->fields[i];
        if (i == recipe->column_count || recipe->columns[i].role != ROLE_FLAG)
            field->lexicon.words = items_new();
        else
            field->flag =
                sink_item(reading->sink, slice_of(""), slice_of(recipe->columns[i].name), reading->error);
        if (field->flag == NO_ITEM)
            return false;
    }
    return true;
}

/* Lines of baskets have no width to keep to, so only their names can show that they were cut wrongly: as
 * "tea;milk" does, if both are items and commas separate the others. */
static bool check_basket_name(const struct reading *reading, struct slice name)
{
    if (slice_has(name, '\n') && slice_has(name, reading->recipe->dialect.separator) &&
        reading->settings->quoting == QUOTING_UNKNOWN)
        return FAIL(reading->error,
                    "a quote opens here and takes in the next line; close it, or choose with --quote "
                    "double or --quote none");
    const bool is_alone =
        reading->settings->separator == '\0' && reading->record.count == 1 && !reading->record.starts_quoted;
    uint32_t known = 0;
    for (const char *separator = is_alone ? ",;|\t" : ""; *separator != '\0' && known < 2; separator++) {
        struct parts parts = {0};
        struct slice part;
        parts_start(&parts, name);
        for (known = 0; parts_next(&parts, *separator, &part) &&
                        items_find(reading->sink->items, part.text, part.length) != NO_ITEM;)
            known++;
        parts_free(&parts);
    }
    return known < 2 ||
           FAIL(reading->error,
                "'%.*s' has another separator than the lines before it; convert joined files one by one, or "
                "insist with --separator",
                SHOWN(name));
}

static uint32_t new_value(struct reading *reading, const struct column *column, struct slice name,
                          struct slice cell)
{
    const char mark = reading->recipe->dialect.separator == ';' ? ',' : '.';
    const bool may_bin = column->role != ROLE_CATEGORY || column->may_bin;
    const uint32_t item =
        sink_value(reading->sink, name, cell, (char)(may_bin ? mark : '\0'), reading->error);
    if (item == NO_ITEM)
        return NO_ITEM;
    struct tally *tally = &reading->sink->tallies[item];
    tally->is_number = column->role == ROLE_NUMBER && column->reason == reason_stated;
    tally->is_date = column->role == ROLE_DATE;
    return item;
}

/* 0 after a failure, to which NO_ITEM wraps. */
static uint32_t find_meaning(struct reading *reading, const struct column *column, struct slice cell)
{
    const bool is_value = column->role == ROLE_CATEGORY || column->role == ROLE_NUMBER;
    cell = reading->settings->strip_counts && !is_value ? without_count(cell) : cell;
    if (cell_is_missing(cell, reading->recipe->missing))
        return MEANS_MISSING;
    if (is_value)
        return new_value(reading, column, slice_of(column->name), cell) + 1;
    if (reading->recipe->format == FORMAT_BASKETS && !check_basket_name(reading, cell))
        return 0;
    return sink_item(reading->sink, (struct slice){column->name, column->prefix_length}, cell,
                     reading->error) +
           1;
}

/* Returns the cell's number in the field's lexicon, or NO_ITEM after a failure. */
static inline uint32_t add_name(struct reading *reading, const struct column *column, struct field *field,
                                struct slice cell)
{
    uint32_t *meaning = lexicon_meaning(&field->lexicon, cell);
    if (*meaning == 0 && (*meaning = find_meaning(reading, column, cell)) == 0)
        return NO_ITEM;
    if (*meaning == MEANS_MISSING)
        count_missing(reading, cell);
    else
        sink_add(reading->sink, *meaning - 1);
    return (uint32_t)(meaning - field->lexicon.meanings);
}

static bool add_list(struct reading *reading, const struct column *column, struct field *field,
                     struct slice list)
{
    uint32_t previous = NO_ITEM;
    field->list_count++;
    if (column->inner == NULL && field->inner == NULL && slice_has(list, '{'))
        field->inner = likely_inner(list);
    parts_of_cell(&reading->parts, list, column->inner != NULL ? column->inner : field->inner);
    for (struct slice name; parts_next(&reading->parts, column->list_separator, &name);) {
        if (name.length == 0)
            continue;
        const uint32_t word = add_name(reading, column, field, name);
        if (word == NO_ITEM)
            return false;
        if (word == field->part_count) {
            RESERVE(field->parts, field->part_capacity, ++field->part_count);
            field->parts[word] = (struct part){0, previous};
        }
        struct part *part = &field->parts[word];
        *part = (struct part){part->count + 1, part->leader == previous ? previous : NO_ITEM};
        previous = word;
    }
    return true;
}

/* A box that repeats its heading is ticked, even if that is "No" or "N/A". */
static bool add_flag(struct reading *reading, uint32_t index, struct slice cell)
{
    const struct column *column = &reading->recipe->columns[index];
    enum truth truth = cell_truth(cell);
    if (truth != TRUTH_FALSE && cell_echoes(cell, column->heading)) {
        truth = TRUTH_TRUE;
    } else if (cell_is_missing(cell, reading->recipe->missing)) {
        count_missing(reading, cell);
        truth = TRUTH_FALSE;
    } else if (truth == TRUTH_NONE && column->marks == MARKS_ANY) {
        truth = slice_is_listed(cell, OTHER_WORDS_FOR_NO) ? TRUTH_NO : TRUTH_YES;
    }
    if (truth == TRUTH_TRUE || truth == TRUTH_YES || truth == TRUTH_QUANTITY)
        sink_add(reading->sink, reading->fields[index].flag);
    if (truth == TRUTH_NONE)
        return FAIL(reading->error,
                    "'%.*s' in %s is neither true, false nor a quantity; mend it, --drop the column, "
                    "use --role flag if any mark counts, or use --format table",
                    SHOWN(cell), column_label(reading->recipe, index).text);
    return truth < TRUTH_QUANTITY || column->marks != MARKS_NONE ||
           FAIL(reading->error,
                "'%.*s' follows rows of only true and false; use --format matrix if it is a quantity, or "
                "--format table",
                SHOWN(cell));
}

static bool add_answer(struct reading *reading, const struct column *column, struct slice answer)
{
    const struct slice question = reading->record.cells[recipe_next(reading->recipe, ROLE_QUESTION, 0)];
    if (cell_is_missing(answer, reading->recipe->missing))
        return true;
    const uint32_t item = question.length > 0 ? new_value(reading, column, question, answer) : NO_ITEM;
    sink_add(reading->sink, item);
    return question.length > 0
               ? item != NO_ITEM
               : FAIL(reading->error, "the answer '%.*s' has no question; fill it in", SHOWN(answer));
}

static bool add_date(struct reading *reading, const struct column *column, struct field *field,
                     struct slice cell)
{
    struct date date;
    if (!date_parse(cell, column->date_order, &date))
        return cell_is_missing(cell, reading->recipe->missing) ||
               FAIL(reading->error,
                    "'%.*s' is no date in the order %s; mend it, or see --dates and --missing", SHOWN(cell),
                    date_order_names[column->date_order]);
    for (enum date_part part = DATE_WEEKDAY; part < DATE_PARTS; part++) {
        if (date.parts[part] == NO_PART)
            continue;
        const struct slice value = date_part_name(part, date.parts[part]);
        uint32_t *meaning = lexicon_meaning(&field->lexicon, value);
        if (*meaning == 0) {
            char *name = slices_join(slice_of(column->name), " ", slice_of(date_parts[part]));
            *meaning = new_value(reading, column, slice_of(name), value) + 1;
            free(name);
        }
        if (*meaning == 0)
            return false;
        sink_add(reading->sink, *meaning - 1);
    }
    return true;
}

bool cells_read(struct reading *reading)
{
    const struct recipe *recipe = reading->recipe;
    const bool takes_digits = reading->settings->missing == NULL;
    bool is_read = true;
    for (uint32_t i = 0; i < reading->record.used_count && is_read; i++) {
        const struct slice cell = reading->record.cells[i];
        const struct column *column = recipe_column(recipe, i);
        const enum role role = cell.length > 0 ? column->role : ROLE_IGNORE;
        const bool is_bare = role == ROLE_ITEM && column->prefix_length == 0;
        struct field *field = &reading->fields[is_bare ? recipe->column_count : MIN(i, recipe->column_count)];
        if (role == ROLE_ITEM || role == ROLE_CATEGORY || role == ROLE_NUMBER)
            is_read = add_name(reading, column, field, cell) != NO_ITEM;
        else if (role == ROLE_FLAG && (cell.length > 1 || (cell.text[0] | 1) != '1' || !takes_digits))
            is_read = add_flag(reading, i, cell);
        else if (role == ROLE_FLAG && cell.text[0] == '1')
            sink_add(reading->sink, field->flag);
        else if (role == ROLE_DATE && i < recipe->column_count)
            is_read = add_date(reading, column, field, cell);
        else if (role == ROLE_LIST || role == ROLE_ANSWER)
            is_read = role == ROLE_LIST ? add_list(reading, column, field, cell)
                                        : add_answer(reading, column, cell);
    }
    return is_read;
}

static void note_split_names(const struct reading *reading, uint32_t column)
{
    const struct field *field = &reading->fields[column];
    const struct items *words = field->lexicon.words;
    struct error pairs = {""};
    for (uint32_t word = 0; word < field->part_count && strlen(pairs.message) < ERROR_CAPACITY / 8; word++) {
        const struct part part = field->parts[word];
        const double share =
            part.leader == NO_ITEM ? 1 : (double)field->parts[part.leader].count / (double)field->list_count;
        if (pow(share, (double)part.count - 1) * (double)field->part_count < false_notice_chance)
            error_append(&pairs, ", '%.*s' only ever follows '%.*s'",
                         SHOWN(slice_of(items_name(words, word))),
                         SHOWN(slice_of(items_name(words, part.leader))));
    }
    if (pairs.message[0] != '\0')
        notice("%s: in the lists of %s%s; if that is one name with the separator in it, --exclude one part",
               reading->text->name, column_label(reading->recipe, column).text, pairs.message);
}

/* Looks at the names that lists or bare items gave. "size=2" has no count, unless "size" is a name too. */
static bool check_names(const struct reading *reading, const struct column *column, uint32_t index)
{
    const struct items *words = reading->fields[index].lexicon.words;
    const char *file = reading->text->name;
    const struct label list = column_argument(reading->recipe, index);
    if (column->inner != NULL && items_count(words) == 0)
        return FAIL(reading->error, "%s: no list has an object with the key '%s'", file, column->inner);
    if (reading->fields[index].inner != NULL)
        notice("%s: took items from the key '%s'; --%s%s.KEY changes that", file,
               reading->fields[index].inner,
               reading->recipe->format == FORMAT_BASKETS ? "item " : "role list=", list.text);
    if (column->reason == reason_stated || reading->settings->format != FORMAT_UNKNOWN ||
        reading->settings->strip_counts)
        return true;
    uint32_t counted = 0;
    struct slice example = {0};
    for (uint32_t word = 0; word < items_count(words); word++) {
        const struct slice name = slice_of(items_name(words, word)), bare = without_count(name);
        const bool is_value = slice_has(name, '=') && items_find(words, bare.text, bare.length) == NO_ITEM;
        if (bare.length < name.length && !is_value && counted++ == 0)
            example = name;
    }
    if (counted < SEVERAL || !reaches(counted, items_count(words), SOME))
        return true;
    const bool is_list = column->role == ROLE_LIST;
    return FAIL(reading->error,
                "%s: '%.*s' may have a count (--strip-counts), or be a name (--%s%s); say which", file,
                SHOWN(example), is_list ? "role list=" : "format ",
                is_list ? list.text : format_names[reading->recipe->format]);
}

bool cells_close(struct reading *reading, bool is_read)
{
    for (uint32_t i = 0; i <= reading->recipe->column_count; i++) {
        const struct column *column = recipe_column(reading->recipe, i);
        if (column->role == ROLE_LIST || i == reading->recipe->column_count)
            is_read = is_read && check_names(reading, column, i);
        if (is_read && reading->fields[i].part_count > 0)
            note_split_names(reading, i);
        lexicon_free(&reading->fields[i].lexicon);
        free(reading->fields[i].parts);
        free(reading->fields[i].inner);
    }
    parts_free(&reading->parts);
    free(reading->fields);
    return is_read;
}
