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
