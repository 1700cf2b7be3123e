#include "text/glyphs.h"

#include <inttypes.h>
#include <locale.h>
#include <string.h>
#include <wchar.h>
#ifdef __APPLE__
#include <xlocale.h> /* where macOS declares newlocale and uselocale */
#endif

/* wcwidth knows Unicode only in a UTF-8 locale. A fixed one keeps the user's out of the output. */
static locale_t unicode_locale(void)
{
    static locale_t locale;
    if (locale == (locale_t)0)
        locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (locale == (locale_t)0)
        locale = newlocale(LC_CTYPE_MASK, "en_US.UTF-8", (locale_t)0);
    if (locale == (locale_t)0)
        locale = uselocale((locale_t)0);
    return locale;
}

size_t glyph_width(uint32_t code)
{
    if (code < 0x80)
        return 1;
    locale_t previous = uselocale(unicode_locale());
    const int width = wcwidth((wchar_t)code);
    uselocale(previous);
    return width < 0 ? 1 : (size_t)width;
}

void glyph_copy(struct output *output, const char *start)
{
    const char *end = start;
    if (glyph_next(&end) == REPLACEMENT_CHARACTER)
        output_string(output, u8"\ufffd");
    else
        output_write(output, start, (size_t)(end - start));
}

void write_visible(struct output *output, const char *text)
{
    while (*text != '\0') {
        const char *start = text;
        const uint32_t code = glyph_next(&text);
        if (code == '\t')
            output_string(output, "\\t");
        else if (code == '\n')
            output_string(output, "\\n");
        else if (glyph_is_control(code))
            output_format(output, "\\u%04" PRIx32, code);
        else
            glyph_copy(output, start);
    }
}

/* Spreadsheets in East Asian locales take the full-width signs for the plain ones. */
static bool starts_formula(uint32_t code)
{
    enum { FULL_WIDTH_OFFSET = 0xfee0 };
    const uint32_t plain = code > FULL_WIDTH_OFFSET ? code - FULL_WIDTH_OFFSET : code;
    return plain == '=' || plain == '+' || plain == '-' || plain == '@';
}

/* An apostrophe makes a spreadsheet take a cell as text. One set to another separator cuts this cell at its
 * semicolons or commas, quoted or not, so what follows those needs the apostrophe too. */
void write_csv_text(struct output *output, const char *text)
{
    bool may_start_cell = true;
    output_char(output, '"');
    while (*text != '\0') {
        const char *start = text;
        const uint32_t code = glyph_next(&text);
        if (may_start_cell && starts_formula(code))
            output_char(output, '\'');
        if (code == '"')
            output_char(output, '"');
        if (glyph_is_control(code) && code != '\t' && code != '\n')
            output_format(output, "\\u%04" PRIx32, code);
        else
            glyph_copy(output, start);
        may_start_cell = code == ',' || code == ';' || (may_start_cell && (code == ' ' || code == '"'));
    }
    output_char(output, '"');
}
