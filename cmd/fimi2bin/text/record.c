#include "fimi2bin/text/record.h"

#include "base/memory.h"
#include "fimi2bin/text/cell.h"
#include "text/csv.h"
#include "text/fields.h"

enum split { SPLIT_DONE, SPLIT_OPEN_QUOTE, SPLIT_AFTER_QUOTE, SPLIT_TOO_WIDE };

/* A place in lines that end with LF, so that a scan within a line needs no other bound. */
struct cursor {
    const char *at, *end;
    uint64_t line_ends; /* passed inside quotes */
};

static inline const char *skip_padding(const char *at, char separator)
{
    while (is_blank(*at) && (*at != separator || separator == SEPARATOR_BLANKS))
        at++;
    return at;
}

static inline bool may_be_padding(char c)
{
    return (uint8_t)c <= ' ' || c == '\xa0' || c == '\xc2';
}

static inline struct slice take_plain(struct cursor *cursor, char separator)
{
    const char other = (char)(separator == SEPARATOR_BLANKS ? '\t' : separator);
    const char *end = csv_field_end(cursor->at, cursor->end, separator, other, QUOTE_NONE);
    const struct slice cell = slice_between(cursor->at, end);
    cursor->at = end;
    return cell.length > 0 && (may_be_padding(cell.text[0]) || may_be_padding(end[-1])) ? slice_trim(cell)
                                                                                        : cell;
}

static enum split take_quoted(struct cursor *cursor, const struct dialect *dialect, struct record *record,
                              struct slice *cell)
{
    const char *at = csv_field_end(cursor->at, cursor->end, 0, 0, dialect->quote);
    if (at == NULL)
        return SPLIT_OPEN_QUOTE;
    char *copy = record->unquoted + record->unquoted_length;
    *cell = slice_between(copy, csv_unquote(copy, cursor->at + 1, at, dialect->quote));
    record->unquoted_length += cell->length;
    for (size_t i = 0; i < cell->length; i++)
        cursor->line_ends += copy[i] == '\n';
    *cell = slice_trim(*cell);
    if (dialect->separator == SEPARATOR_BLANKS) {
        cursor->at = at + 1;
        return is_blank(at[1]) || at[1] == '\n' ? SPLIT_DONE : SPLIT_AFTER_QUOTE;
    }
    cursor->at = skip_padding(at + 1, dialect->separator);
    return *cursor->at == dialect->separator || *cursor->at == '\n' ? SPLIT_DONE : SPLIT_AFTER_QUOTE;
}

static enum split split(struct cursor *place, const struct dialect *dialect, struct record *record)
{
    const char separator = dialect->separator;
    const char quote = dialect->quote;
    struct cursor cursor = {skip_padding(place->at, separator), place->end, 0};
    uint32_t count = 0;
    record->starts_quoted = *cursor.at == quote;
    record->unquoted_length = 0;
    for (;;) {
        if (count == CELL_LIMIT)
            return SPLIT_TOO_WIDE;
        if (count == record->capacity)
            RESERVE(record->cells, record->capacity, (size_t)count + 1);
        if (*cursor.at != quote) {
            record->cells[count++] = take_plain(&cursor, separator);
        } else {
            const enum split outcome = take_quoted(&cursor, dialect, record, &record->cells[count++]);
            if (outcome != SPLIT_DONE)
                return outcome;
        }
        if (*cursor.at == '\n')
            break;
        cursor.at = skip_padding(cursor.at + 1, separator);
        if (separator == SEPARATOR_BLANKS && *cursor.at == '\n')
            break;
    }
    if (count < dialect->width)
        RESERVE(record->cells, record->capacity, dialect->width);
    for (record->count = count; record->count < dialect->width;)
        record->cells[record->count++] = slice_of("");
    while (count > 0 && record->cells[count - 1].length == 0)
        count--;
    record->used_count = count;
    *place = cursor;
    return SPLIT_DONE;
}

static void restore_line_ends(struct record *record, struct slice line)
{
    RESERVE(record->unquoted, record->unquoted_capacity, line.length);
    for (size_t i = 0; i < line.length; i++)
        record->unquoted[i] = (char)(line.text[i] == '\r' ? '\n' : line.text[i]);
    for (struct slice *cell = record->cells; cell < record->cells + record->used_count; cell++)
        *cell = slice_trim((struct slice){record->unquoted + (cell->text - line.text), cell->length});
    while (record->used_count > 0 && record->cells[record->used_count - 1].length == 0)
        record->used_count--;
}

static enum read_status refuse(const struct text *text, enum split outcome, struct error *error)
{
    static const char cure[] = "close it, double any quote inside it, or use --quote none";
    if (outcome == SPLIT_TOO_WIDE)
        error_set(error, "the line has more cells than the limit of %d", CELL_LIMIT);
    else if (outcome == SPLIT_OPEN_QUOTE)
        error_set(error, "a quote opens here and never closes; %s", cure);
    else
        error_set(error, "a quote opens here and does not close where its cell ends; %s", cure);
    text_blame(text, text->line_number + 1, error);
    return READ_FAILED;
}

enum read_status record_read(struct text *text, const struct dialect *dialect, struct record *record,
                             struct error *error)
{
    enum read_status status = text->at < text->end ? READ_OK : text_fill(text, 1, error);
    if (status != READ_OK)
        return status;
    for (;;) {
        const size_t unread = text_unread(text).length;
        struct cursor cursor = {text->at, text->end, 0};
        if (unread > record->unquoted_capacity &&
            dialect->quote != QUOTE_NONE) /* now, so that cells in it never move */
            RESERVE(record->unquoted, record->unquoted_capacity, unread);
        const enum split outcome = split(&cursor, dialect, record);
        if (outcome == SPLIT_DONE && dialect->separator == SEPARATOR_CELLS &&
            slice_has(slice_between(text->at, cursor.at), '\r'))
            restore_line_ends(record, slice_between(text->at, cursor.at));
        if (outcome == SPLIT_DONE) {
            record->line_number = text->line_number + 1;
            text->line_number += 1 + cursor.line_ends;
            text->at = cursor.at + 1;
            return READ_OK;
        }
        if (outcome != SPLIT_OPEN_QUOTE || status == READ_END || unread > LINE_LIMIT)
            return refuse(text, outcome, error);
        status = text_fill(text, MIN(2 * unread, (size_t)LINE_LIMIT + 1), error);
        if (status == READ_FAILED)
            return status;
    }
}

void record_free(struct record *record)
{
    free(record->cells);
    free(record->unquoted);
}

bool record_is_totals(const struct record *record)
{
    static const char words[] = "Total,Total:,Totals,Grand total,Sum,Summe,Gesamt,Totale,Totaal";
    uint32_t totals = 0;
    uint32_t numbers = 0;
    double number = 0;
    for (const struct slice *cell = record->cells; cell < record->cells + record->used_count; cell++)
        totals += cell->length >= 3 && is_one_of(cell->text[0], "TSG") && slice_is_listed(*cell, words);
    for (const struct slice *cell = record->cells; cell < record->cells + record->used_count && totals == 1;
         cell++) {
        numbers += cell_any_number(*cell, &number);
        totals += cell->length > 0 && !cell_any_number(*cell, &number) && !slice_is_listed(*cell, words);
    }
    return totals == 1 && numbers > 0;
}

long count_escapes(struct slice text)
{
    long count = 0;
    for (const char *at = NULL; (at = memchr(text.text, '\\', text.length)) != NULL; count++) {
        text = slice_between(at + 1, text.text + text.length);
        const bool is_hex =
            text.length >= 3 && at[1] == 'x' && is_digit(at[2]) && is_one_of(at[3], "0123456789abcdef");
        const bool is_control = text.length >= 5 && read_escaped_control(at) != 0;
        if (!is_hex && !is_control && (text.length == 0 || !is_one_of(at[1], "s\\")))
            return -1;
        text = slice_from(text, 1);
    }
    return count;
}

bool is_remark(struct slice line, const struct dialect *dialect)
{
    if (line.length == 0 || (line.text[0] != '#' && line.text[0] != '%' && line.text[0] != '@'))
        return false;
    if (dialect->is_numeric || dialect->separator == SEPARATOR_CELLS)
        return dialect->is_numeric;
    const size_t marks = slice_span(line, "#%");
    return marks > 0 && (marks == line.length || line.text[marks] == ' ' || marks > 1);
}
