/* Tags and numbers of formats are those of ECMA-376. */
#include "fimi2bin/sources/source.h"

#include "base/number.h"
#include "base/utf8.h"
#include "cli/tool.h"
#include "fimi2bin/sources/xml.h"
#include "fimi2bin/text/date.h"
#include "fimi2bin/text/lexicon.h"

#include <inttypes.h>
#include <math.h>

enum {
    COLUMNS_MOST = 1 << 14,
    ROWS_MOST = 1 << 24,  /* sixteen times Excel's */
    WEIGHED_ROWS = 10000, /* of each sheet, to find the largest */
    SHOWN_DIGITS = 15,    /* Excel stores 2.3 as 2.2999999999999998 */
    SERIAL_1904 = 1462,
    SERIAL_END = 2958466, /* the year 10000 */
    SERIAL_LEAP_DAY = 60, /* 29 February 1900, which only Excel has */
};

enum shows { SHOWS_DATE = 1, SHOWS_TIME = 2 };

struct book {
    const struct zip *zip;
    struct source *source;
    struct output *text, *strings; /* the last that was read; the shared ones, each with a NUL */
    struct items *paths;
    struct lexicon parts, sheets, formats; /* ids and types mean a path; names mean one; ids mean `shows` */
    uint32_t *starts, *styles;             /* in `strings`; what each style shows */
    size_t start_count, start_capacity, style_count, style_capacity;
    uint32_t first_day;                       /* its serial number */
    uint64_t *sizes, rows_wanted, uncomputed; /* cells of each sheet; formulas without a value */
    size_t size_capacity;
};

static struct slice last_text(struct book *book)
{
    struct slice text;
    text.text = output_text(book->text, &text.length);
    return text;
}

static struct slice attribute_text(struct book *book, struct xml *xml, const char *name)
{
    output_flush(book->text);
    xml_unescape(xml, xml_attribute(xml, name), book->text);
    return last_text(book);
}

/* Reads to the end of a string or a cell. Its pieces are joined, without their phonetic guides. Returns
 * whether it has a formula. */
static bool read_content(struct book *book, struct xml *xml)
{
    bool has_formula = false;
    output_flush(book->text);
    for (const uint32_t depth = xml->depth; xml_next(xml, depth, NULL);) {
        struct output *text = xml_is(xml, "v") || xml_is(xml, "t") ? book->text : NULL;
        has_formula = has_formula || xml_is(xml, "f");
        if (xml_is(xml, "is")) /* some programs write a value before it */
            output_flush(book->text);
        for (const uint32_t inner = xml->depth;
             !xml_is(xml, "is") && !xml_is(xml, "r") && xml_next(xml, inner, text);)
            continue;
    }
    return has_formula;
}

/* Text has "_x000D_" for the characters that XML lacks. */
static struct slice finish_string(struct book *book, struct xml *xml)
{
    struct slice text = last_text(book);
    if (utf8_valid_length(text.text, text.length) < text.length)
        xml_fail(xml, "a text is not UTF-8");
    if (strstr(text.text, "_x00") == NULL)
        return text;
    char *copy = duplicate_text(text.text, text.length);
    output_flush(book->text);
    for (char *at = copy, *end = NULL; *at != '\0'; at++) {
        const long code = strncmp(at, "_x00", 4) == 0 ? strtol(at + 2, &end, 16) : 0;
        const bool is_escape = code > 0 && code < 0x80 && end == at + 6 && *end == '_';
        output_char(book->text, (char)(is_escape ? code : *at));
        at = is_escape ? end : at;
    }
    free(copy);
    return last_text(book);
}

static void take_string(struct book *book, struct xml *xml)
{
    if (!xml_is(xml, "si"))
        return;
    size_t length = 0;
    read_content(book, xml);
    const struct slice text = finish_string(book, xml);
    output_text(book->strings, &length);
    RESERVE(book->starts, book->start_capacity, book->start_count + 1);
    book->starts[book->start_count++] = (uint32_t)length;
    output_write(book->strings, text.text, text.length + 1);
}

/* A part is found by its id, or by the last word of its type. */
static void take_relation(struct book *book, struct xml *xml)
{
    const struct slice target = attribute_text(book, xml, "Target");
    if (target.length < 2)
        return;
    char *path = slices_join(slice_of(""), target.text[0] == '/' ? "" : "xl/",
                             slice_from(target, target.text[0] == '/'));
    const uint32_t meaning = items_add(book->paths, path, strlen(path)) + 1;
    free(path);
    *lexicon_meaning(&book->parts, attribute_text(book, xml, "Id")) = meaning;
    const char *type = strrchr(attribute_text(book, xml, "Type").text, '/');
    *lexicon_meaning(&book->parts, slice_of(type != NULL ? type : "")) = meaning;
}

static void take_sheet(struct book *book, struct xml *xml)
{
    if (xml_is(xml, "workbookPr") && slice_is_listed(attribute_text(book, xml, "date1904"), "1,true"))
        book->first_day = SERIAL_1904;
    if (!xml_is(xml, "sheet"))
        return;
    const uint32_t path = *lexicon_meaning(&book->parts, attribute_text(book, xml, "id"));
    *lexicon_meaning(&book->sheets, attribute_text(book, xml, "name")) = path;
    RESERVE(book->sizes, book->size_capacity, book->sheets.count);
    book->sizes[book->sheets.count - 1] = slice_is_listed(attribute_text(book, xml, "state"), ",visible");
}

/* Letters in quotes and brackets, or behind a backslash, are no codes. Elapsed time, as in [h]:mm, is a
 * number. */
static uint32_t shown_by(const char *code)
{
    uint32_t shows = 0;
    for (const char *at = code; *at != '\0'; at += *at != '\0') {
        if (*at == '[' && is_one_of(at[1], "hHmMsS") && is_one_of(at[2], "]hHmMsS"))
            return 0;
        shows |= is_one_of(*at, "dDyY") || strncmp(at, "mmm", 3) == 0 ? SHOWS_DATE : 0;
        shows |= is_one_of(*at, "hHsS") ? SHOWS_TIME : 0;
        at += *at == '"' ? 1 + strcspn(at + 1, "\"") : *at == '[' ? strcspn(at, "]") : is_one_of(*at, "\\_*");
    }
    return shows;
}

static void take_style(struct book *book, struct xml *xml)
{
    if (xml_is(xml, "numFmt") && xml->depth == 3) {
        const uint32_t shows = shown_by(attribute_text(book, xml, "formatCode").text);
        *lexicon_meaning(&book->formats, attribute_text(book, xml, "numFmtId")) = shows;
    }
    for (const uint32_t depth = xml_is(xml, "cellXfs") ? xml->depth : 0;
         depth > 0 && xml_next(xml, depth, NULL);) {
        const struct slice id = attribute_text(book, xml, "numFmtId");
        RESERVE(book->styles, book->style_capacity, book->style_count + 1);
        book->styles[book->style_count] =
            *lexicon_meaning(&book->formats, id) |
            (slice_is_listed(id, "14,15,16,17,22,27,28,29,30,31,36,50,51,54,57,58") ? SHOWS_DATE : 0) |
            (slice_is_listed(id, "18,19,20,21,22,32,33,45,47") ? SHOWS_TIME : 0);
        book->style_count += xml_is(xml, "xf");
    }
}

static struct slice show_number(struct book *book, struct slice stored, uint32_t shows)
{
    double number = 0;
    const bool is_tidy =
        slice_digits(stored) == stored.length ||
        (stored.length <= SHOWN_DIGITS && stored.text[stored.length - 1] != '0' && !slice_has(stored, 'E'));
    if ((is_tidy && shows == 0) || !parse_real(stored.text, &number))
        return stored;
    output_flush(book->text);
    if (shows == 0 || number < 0 || number >= SERIAL_END - book->first_day) {
        output_format(book->text, "%.*g", SHOWN_DIGITS, number);
        return last_text(book);
    }
    const int64_t seconds = llround(number * DAY_SECONDS);
    const int32_t serial = (int32_t)(seconds / DAY_SECONDS + book->first_day);
    const int32_t time = (int32_t)(seconds % DAY_SECONDS);
    const struct calendar_day day = calendar_day(serial + (serial < SERIAL_LEAP_DAY) - SERIAL_1970);
    const bool has_day = number >= 1 || shows == SHOWS_DATE;
    if (has_day)
        output_format(book->text, "%04" PRId32 "-%02" PRId32 "-%02" PRId32, day.year, day.month, day.day);
    if (time > 0 || shows != SHOWS_DATE)
        output_format(book->text, "%s%02" PRId32 ":%02" PRId32 ":%02" PRId32, has_day ? " " : "", time / 3600,
                      time / 60 % 60, time % 60);
    return last_text(book);
}

static struct slice read_cell(struct book *book, struct xml *xml)
{
    const struct slice type = xml_attribute(xml, "t");
    const uint32_t style = slice_count(xml_attribute(xml, "s"));
    const char kind = (char)(type.length == 1 ? type.text[0] : type.length == 0 ? 'n' : 't');
    const bool has_formula = read_content(book, xml);
    const struct slice stored = last_text(book);
    book->uncomputed += has_formula && stored.length == 0 && kind != 't';
    if (kind == 'e' || stored.length == 0)
        return slice_of(kind == 'e' ? "#N/A" : "");
    if (kind == 'b')
        return slice_of(slice_is_listed(stored, "0,false") ? "FALSE" : "TRUE");
    if (kind == 's' && (slice_digits(stored) < stored.length || slice_count(stored) >= book->start_count))
        xml_fail(xml, "a cell names a shared string that is not there");
    else if (kind == 's')
        return slice_of(output_text(book->strings, &(size_t){0}) + book->starts[slice_count(stored)]);
    const struct slice text = finish_string(book, xml);
    return kind == 'n' ? show_number(book, text, style < book->style_count ? book->styles[style] : 0) : text;
}

/* A row or a cell that does not state its place follows the one before. */
static void take_row(struct book *book, struct xml *xml)
{
    struct grid *grid = &book->source->grid;
    if (!xml_is(xml, "row"))
        return;
    const uint64_t row =
        xml_attribute(xml, "r").length > 0 ? slice_count(xml_attribute(xml, "r")) : grid->line_count + 1;
    if (row <= grid->line_count || row > ROWS_MOST)
        xml_fail(xml, "a row is out of order");
    while (grid->line_count + 1 < row && !xml->has_failed)
        grid_end_line(grid);
    for (uint32_t depth = xml->depth, last = 0; xml_next(xml, depth, NULL);) {
        const struct slice place = xml_attribute(xml, "r");
        uint32_t column = place.length > 0 ? 0 : last + 1;
        for (size_t i = 0; i < place.length && place.text[i] >= 'A' && column <= COLUMNS_MOST; i++)
            column = 26 * column + ((uint32_t)place.text[i] & 31);
        if (xml_is(xml, "c") &&
            ((column > last && column <= COLUMNS_MOST) || xml_fail(xml, "a cell is out of order")))
            grid_put(grid, (last = column) - 1, read_cell(book, xml));
        struct error cause;
        if (!grid_check(grid, xml->offset, &cause))
            xml_fail(xml, cause.message);
    }
    grid_end_line(grid);
}

/* Calls `take` at each start tag of a part that `take` has not read past. */
static bool read_part(struct book *book, const char *path, void (*take)(struct book *, struct xml *))
{
    const struct member *member = zip_find(book->zip, path);
    const struct source *source = book->source;
    if (member == NULL)
        return FAIL(source->error, "%s: this is no .xlsx, or lacks its %s; save the sheet as .xlsx or CSV",
                    source->name.message, path);
    char *name = slices_join(slice_of(source->name.message), ": ", slice_of(path));
    struct xml xml = {zip_unpack(book->zip, member, name, source->error), name, .error = source->error};
    while (xml.unpacker != NULL && source->grid.line_count < book->rows_wanted && xml_next(&xml, 0, NULL))
        take(book, &xml);
    const bool is_read = xml.unpacker != NULL && !xml.has_failed;
    unpacker_free(xml.unpacker);
    free(xml.buffer);
    free(name);
    return is_read;
}

static bool read_related(struct book *book, uint32_t meaning, void (*take)(struct book *, struct xml *))
{
    return meaning == 0 || read_part(book, items_name(book->paths, meaning - 1), take);
}

static bool read_book(struct book *book, struct source *source)
{
    if (!read_part(book, "xl/_rels/workbook.xml.rels", take_relation) ||
        !read_part(book, "xl/workbook.xml", take_sheet) ||
        !read_related(book, *lexicon_meaning(&book->parts, slice_of("/styles")), take_style) ||
        !read_related(book, *lexicon_meaning(&book->parts, slice_of("/sharedStrings")), take_string))
        return false;
    for (size_t i = 0; i < book->sheets.count && book->sheets.count > 1; i++) {
        if (book->sizes[i] > 0 && !read_related(book, book->sheets.meanings[i], take_row))
            return false;
        book->sizes[i] = source->grid.cell_count;
        source->grid = (struct grid){source->grid.bytes, .capacity = source->grid.capacity};
    }
    const uint32_t sheet = choose_sheet(source, book->sheets.words, book->sizes);
    book->rows_wanted = UINT64_MAX;
    book->uncomputed = 0;
    return sheet != NO_ITEM && read_related(book, book->sheets.meanings[sheet], take_row);
}

bool open_workbook(struct source *source, const struct zip *zip)
{
    struct book book = {zip, source, output_to_memory(), output_to_memory(), .paths = items_new()};
    book.parts.words = items_new();
    book.sheets.words = items_new();
    book.formats.words = items_new();
    book.rows_wanted = WEIGHED_ROWS;
    struct grid *grid = &source->grid;
    const bool is_read = read_book(&book, source);
    output_close(book.text);
    output_close(book.strings);
    items_free(book.paths);
    lexicon_free(&book.parts);
    lexicon_free(&book.sheets);
    lexicon_free(&book.formats);
    free(book.starts);
    free(book.styles);
    free(book.sizes);
    if (is_read && book.uncomputed > 0)
        notice("%s: warning: formulas without a value: %" PRIu64 "; saving it in a spreadsheet adds that",
               source->name.message, book.uncomputed);
    while (grid->length > 1 && memcmp(grid->bytes + grid->length - 2, "\n\n", 2) == 0)
        grid->length--;
    return is_read && source_take_grid(source, "workbook ", grid->width, source->settings.skip);
}
