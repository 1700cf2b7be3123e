/* The items that a cell gives, by the role of its column. */
#include "fimi2bin/read/reading.h"

#include "cli/tool.h"
#include "fimi2bin/text/cell.h"

#include <math.h>

#define MEANS_MISSING UINT32_MAX /* any other meaning in a lexicon is an item plus one */

enum { COUNTED_ONE_IN = 5 };                    /* fewer names with counts may be sizes, as "4 x 330 ml" is */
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
    uint32_t (*dates)[DAY_HOURS]; /* by part and number: the item plus one */
};

/* A flag is an item even if no row has it. */
bool cells_open(struct reading *reading)
{
    const struct recipe *recipe = reading->recipe;
    reading->fields = allocate((size_t)recipe->column_count + 1, sizeof *reading->fields);
    for (uint32_t i = 0; i <= recipe->column_count; i++) {
        struct field *field = &reading->fields[i];
        field->dates =
            recipe_column(recipe, i)->role == ROLE_DATE ? allocate(DATE_PARTS, sizeof *field->dates) : NULL;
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
    if (item != NO_ITEM)
        reading->sink->tallies[item].is_number =
            column->role == ROLE_NUMBER && column->reason == reason_stated;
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
    parts_of_cell(&reading->parts, list, column->inner);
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

static bool add_date(struct reading *reading, uint32_t index, struct field *field, struct slice cell)
{
    static const char *const parts[DATE_PARTS] = {"weekday", "hour", "month"};
    const struct column *column = &reading->recipe->columns[index];
    struct date date;
    if (cell_is_missing(cell, reading->recipe->missing))
        return true;
    if (!date_parse(cell, column->date_order, &date))
        return FAIL(
            reading->error,
            "'%.*s' in %s is no date or time in the order %s; mend it, name it in --missing, or use --dates",
            SHOWN(cell), column_label(reading->recipe, index).text, date_order_names[column->date_order]);
    for (enum date_part part = DATE_WEEKDAY; part < DATE_PARTS; part++) {
        const int32_t number = date.parts[part];
        uint32_t *meaning = number != NO_PART ? &field->dates[part][number] : NULL;
        if (meaning != NULL && *meaning == 0) {
            char *attribute = slices_join(slice_of(column->name), " ", slice_of(parts[part]));
            *meaning =
                sink_date(reading->sink, slice_of(attribute), date_part_name(part, number), reading->error) +
                1;
            free(attribute);
        }
        if (meaning != NULL && *meaning == 0)
            return false;
        if (meaning != NULL)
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
            is_read = add_date(reading, i, field, cell);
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

/* "size=2" is a value, unless "size" is a name too. */
static bool check_counts(const struct reading *reading, const struct items *words)
{
    uint32_t counted = 0, example = 0;
    for (uint32_t word = 0; word < items_count(words); word++) {
        const struct slice name = slice_of(items_name(words, word));
        const struct slice bare = without_count(name);
        if (bare.length < name.length &&
            (!slice_has(name, '=') || items_find(words, bare.text, bare.length) != NO_ITEM))
            example = counted++ == 0 ? word : example;
    }
    return counted <= 1 + items_count(words) / COUNTED_ONE_IN ||
           FAIL(reading->error,
                "%s: names such as '%.*s' may have counts (--strip-counts), or be whole (--format %s); say "
                "which",
                reading->text->name, SHOWN(slice_of(items_name(words, example))),
                format_names[reading->recipe->format]);
}

bool cells_close(struct reading *reading, bool is_read)
{
    const bool may_ask = reading->settings->format == FORMAT_UNKNOWN && !reading->settings->strip_counts;
    for (uint32_t i = 0; i <= reading->recipe->column_count; i++) {
        struct field *field = &reading->fields[i];
        if (is_read && may_ask && (field->part_count > 0 || i == reading->recipe->column_count))
            is_read = check_counts(reading, field->lexicon.words);
        if (is_read && field->part_count > 0)
            note_split_names(reading, i);
        lexicon_free(&field->lexicon);
        free(field->parts);
        free(field->dates);
    }
    parts_free(&reading->parts);
    free(reading->fields);
    return is_read;
}
