/* ARFF, as Weka reads it: the header declares the columns, and rows are full or sparse. */
#include "fimi2bin/sources/source.h"

#include "fimi2bin/text/cell.h"

#include <inttypes.h>
#include <math.h>

enum token { TOKEN_END, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_OPEN_QUOTE, TOKEN_WORD, TOKEN_QUOTED };

/* Blanks and commas separate, and % starts a remark. The line is followed by LF. */
struct scanner {
    const char *at;
    char *room;        /* for what is in quotes; as long as the line */
    bool keeps_blanks; /* within a word; Weka refuses such files, but they are common */
    struct slice word; /* the last token's text */
};

/* Takes what follows a backslash. */
static char take_escape(const char **at)
{
    static const char letters[] = "abfnrtv";
    int code = 0;
    const char *start = *at;
    for (; *at - start < 3 && **at >= '0' && **at <= '7' && code < 16; ++*at)
        code = 8 * code + **at - '0';
    if (*at > start)
        return (char)(code > 0 ? code : ' ');
    const char c = *(*at)++;
    return (char)(is_one_of(c, letters) ? "\a\b\f\n\n\t\v"[strchr(letters, c) - letters] : c);
}

static enum token next_token(struct scanner *scanner)
{
    const char *at = scanner->at + strspn(scanner->at, " \t,");
    const char first = *at;
    scanner->word = (struct slice){at, 0};
    scanner->at = at + is_one_of(first, "{}");
    if (is_one_of(first, "\n%{}"))
        return first == '{' ? TOKEN_OPEN : first == '}' ? TOKEN_CLOSE : TOKEN_END;
    if (first != '"' && first != '\'') {
        scanner->at += strcspn(at, scanner->keeps_blanks ? ",\n%{}" : " \t,\n%{}");
        scanner->word = slice_trim(slice_between(at, scanner->at));
        return TOKEN_WORD;
    }
    const char *start = scanner->room;
    for (at++; *at != first && *at != '\n';) {
        const char c = *at++;
        *scanner->room++ = (char)(c == '\\' && *at != '\n' ? take_escape(&at) : c);
    }
    scanner->word = slice_between(start, scanner->room);
    scanner->at = at + (*at == first);
    return *at == first ? TOKEN_QUOTED : TOKEN_OPEN_QUOTE;
}

/* Moves to the next line that has a token. `record` lends its room. */
static enum read_status scan_line(struct text *text, struct record *record, struct scanner *scanner,
                                  struct error *error)
{
    for (struct slice line;;) {
        const enum read_status status = text_line(text, &line, error);
        if (status != READ_OK)
            return status;
        RESERVE(record->unquoted, record->unquoted_capacity, line.length + 1);
        *scanner = (struct scanner){.at = line.text + strspn(line.text, " \t,"), .room = record->unquoted};
        if (!is_one_of(*scanner->at, "\n%"))
            return READ_OK;
    }
}

bool is_arff(struct text preview)
{
    for (struct slice line; preview_line(&preview, &line);) {
        const struct slice word = slice_take_word(&line);
        if (word.length > 0 && word.text[0] != '%')
            return slice_is(word, "@relation");
    }
    return false;
}

/* What follows "@attribute": a name, then a type or the values in braces. */
static bool read_attribute(struct scanner *scanner, struct recipe *recipe, struct error *error)
{
    if (recipe->column_count == CELL_LIMIT)
        return FAIL(error, "more attributes than the limit of %d", CELL_LIMIT);
    recipe_widen(recipe, recipe->column_count + 1);
    struct column *column = &recipe->columns[recipe->column_count - 1];
    enum token token = next_token(scanner);
    column->top = duplicate_text(scanner->word.text, scanner->word.length);
    recipe_add_heading(recipe, recipe->column_count - 1, scanner->word);
    token = token >= TOKEN_WORD ? next_token(scanner) : TOKEN_END;
    column->is_numeric = slice_is_listed(scanner->word, "numeric,real,integer");
    if (token != TOKEN_OPEN)
        return column->is_numeric || slice_is_listed(scanner->word, "string,date") ||
               FAIL(error,
                    "the ARFF type '%.*s' is not numeric, string, date or values in braces; save it as CSV",
                    SHOWN(scanner->word));
    column->declared = items_new();
    scanner->keeps_blanks = scanner->at[strcspn(scanner->at, ",}\n")] == ',';
    while ((token = next_token(scanner)) >= TOKEN_WORD)
        items_add(column->declared, scanner->word.text, scanner->word.length);
    return token == TOKEN_CLOSE || FAIL(error, "the attribute's values lack a closing brace or quote");
}

/* "red,?,3". Returns the token behind the values. */
static enum token cut_full(struct scanner *scanner, struct record *record, uint32_t *count)
{
    enum token token = TOKEN_END;
    for (*count = 0; (token = next_token(scanner)) >= TOKEN_WORD; ++*count) {
        if (*count < record->count)
            record->cells[*count] =
                token == TOKEN_WORD && slice_is(scanner->word, "?") ? (struct slice){0} : scanner->word;
    }
    return token;
}

/* "{0 red, 2 3}". A column that is left out has its first value, or 0. */
static bool cut_sparse(struct scanner *scanner, const struct recipe *recipe, struct record *record,
                       struct error *error)
{
    for (uint32_t i = 0; i < record->count; i++) {
        const struct items *declared = recipe->columns[i].declared;
        record->cells[i] = slice_of(declared != NULL && items_count(declared) > 0 ? items_name(declared, 0)
                                    : recipe->columns[i].is_numeric               ? "0"
                                                                                  : "");
    }
    next_token(scanner); /* the opening brace */
    enum token token;
    for (uint32_t least = 0; (token = next_token(scanner)) == TOKEN_WORD;) {
        double column = 0;
        if (!cell_number(scanner->word, '.', &column) || column < least || column >= record->count ||
            column != floor(column) || (token = next_token(scanner)) < TOKEN_WORD)
            return FAIL(error,
                        "a sparse ARFF row has rising column numbers below %" PRIu32 ", each with a value",
                        record->count);
        record->cells[(uint32_t)column] =
            token == TOKEN_WORD && slice_is(scanner->word, "?") ? (struct slice){0} : scanner->word;
        least = (uint32_t)column + 1;
    }
    return token == TOKEN_CLOSE || FAIL(error, "a sparse ARFF row must end with its closing brace");
}

/* A missing value gets no text. */
static bool cut_row(struct scanner *scanner, struct source *source, struct record *record)
{
    const struct scanner start = *scanner;
    uint32_t count = record->count;
    if (*start.at == '{' && !cut_sparse(scanner, source->recipe, record, source->error))
        return false;
    scanner->keeps_blanks = true;
    enum token token = *start.at == '{' ? next_token(scanner) : cut_full(scanner, record, &count);
    if (count < record->count) {
        *scanner = start;
        token = cut_full(scanner, record, &count);
    }
    if (token == TOKEN_OPEN_QUOTE)
        return FAIL(source->error, "a quote opens here and does not close on its line");
    if (count != record->count)
        return FAIL(source->error, "the line has %" PRIu32 " values where the ARFF header declares %" PRIu32,
                    count, record->count);
    const bool has_weight = token == TOKEN_OPEN && next_token(scanner) == TOKEN_WORD;
    source->weight = has_weight ? scanner->word : (struct slice){0};
    if (has_weight && next_token(scanner) == TOKEN_CLOSE)
        token = next_token(scanner);
    return token == TOKEN_END ||
           FAIL(source->error, "only a weight in braces, as {2}, may follow the values");
}

static bool check_values(struct source *source, struct record *record)
{
    for (uint32_t i = 0; i < record->count; i++) {
        const struct column *column = &source->recipe->columns[i];
        struct slice *cell = &record->cells[i];
        double number = 0;
        source->unanswered += cell->text == NULL;
        *cell = cell->text != NULL ? *cell : slice_of("");
        const bool is_declared = column->declared != NULL
                                     ? items_find(column->declared, cell->text, cell->length) != NO_ITEM
                                     : !column->is_numeric || slice_digits(*cell) == cell->length ||
                                           cell_number(*cell, '.', &number);
        if (!is_declared && column->role != ROLE_IGNORE && !cell_is_missing(*cell, source->recipe->missing))
            return FAIL(source->error, "'%.*s' is not a value that the ARFF header declares for %s",
                        SHOWN(*cell), column_label(source->recipe, i).text);
    }
    return true;
}

static enum read_status next_row(struct source *source, struct record *record)
{
    struct scanner scanner;
    const enum read_status status = scan_line(source->text, record, &scanner, source->error);
    record->line_number = source->text->line_number;
    record->count = record->used_count = source->recipe->width;
    RESERVE(record->cells, record->capacity, record->count);
    if (status != READ_OK || (cut_row(&scanner, source, record) && check_values(source, record)))
        return status;
    text_blame(source->text, record->line_number, source->error);
    return READ_FAILED;
}

bool open_arff(struct source *source)
{
    struct text *text = source->text;
    struct recipe *recipe = source->recipe;
    struct settings *settings = &source->settings;
    settings->format = settings->format == FORMAT_UNKNOWN ? FORMAT_TABLE : settings->format;
    if (settings->format <= FORMAT_BASKETS || (settings->item != NULL && settings->format != FORMAT_LONG))
        return FAIL(source->error, "%s: this is ARFF; use --format table, matrix or long", text->name);
    struct record record = {0};
    struct scanner scanner;
    enum read_status status = READ_OK;
    bool is_sound = true;
    while (is_sound && recipe->width == 0 &&
           (status = scan_line(text, &record, &scanner, source->error)) == READ_OK) {
        next_token(&scanner);
        recipe->width = slice_is(scanner.word, "@data") ? recipe->column_count : 0;
        if (slice_is(scanner.word, "@attribute"))
            is_sound = read_attribute(&scanner, recipe, source->error);
        else if (recipe->width == 0 && (!slice_starts(scanner.word, "@") || slice_is(scanner.word, "@data")))
            is_sound = FAIL(source->error, "ARFF needs @attribute lines and then @data, not '%.*s'",
                            SHOWN(scanner.word));
    }
    record_free(&record);
    source->kind = "ARFF ";
    source->next = next_row;
    recipe->is_declared = true;
    recipe->header_rows = 1;
    recipe->missing = recipe->missing != NULL ? recipe->missing : "";
    recipe->dialect = (struct dialect){',', .quote = '\''};
    if (status == READ_END)
        return FAIL(source->error, "%s: the ARFF file is truncated: it has no @data line", text->name);
    return status == READ_OK && (is_sound || text_blame(text, text->line_number, source->error));
}
