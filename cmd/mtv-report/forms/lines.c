#include "mtv-report/forms/lines.h"

#include "base/memory.h"
#include "text/glyphs.h"

#include <string.h>

enum { PROSE_WIDTH = 100 }; /* sentences are hard to read on longer lines */

/* The start of a text that fits one line. */
struct piece {
    size_t length; /* bytes */
    size_t width;  /* columns */
};

/* Ends before a blank if it can, and in a list before a blank that follows a comma outside quotes. */
static struct piece first_piece(const char *text, size_t width, bool is_list)
{
    struct piece fits = {0, 0};
    struct piece at_blank = {0, 0};
    struct piece at_comma = {0, 0};
    bool is_quoted = false;
    for (const char *at = text; *at != '\0';) {
        if (*at == '"')
            is_quoted = at == text || at[-1] == ' ';
        if (*at == ' ' && at > text) {
            at_blank = fits;
            if (is_list && !is_quoted && at[-1] == ',')
                at_comma = fits;
        }
        const size_t wider = fits.width + glyph_width(glyph_next(&at));
        if (wider > width)
            return at_comma.length > 0 ? at_comma : at_blank.length > 0 ? at_blank : fits;
        fits = (struct piece){(size_t)(at - text), wider};
    }
    return fits;
}

size_t text_width(const char *text)
{
    return text != NULL ? first_piece(text, SIZE_MAX, false).width : 0;
}

size_t line_count(const char *text, size_t width, bool is_list)
{
    size_t count = 0;
    for (; *text != '\0'; text += strspn(text, " "), count++)
        text += first_piece(text, width, is_list).length;
    return count;
}

size_t write_piece(struct output *output, const char **text, size_t width, bool is_list)
{
    const struct piece piece = first_piece(*text, width, is_list);
    output_write(output, *text, piece.length);
    *text += piece.length;
    *text += strspn(*text, " ");
    return piece.width;
}

void write_lines(struct output *output, const char *text, size_t indent, size_t width, bool is_list)
{
    while (text != NULL && *text != '\0') {
        output_format(output, "%*s", (int)indent, "");
        write_piece(output, &text, width, is_list);
        output_char(output, '\n');
    }
}

void write_prose(struct output *output, const char *text, size_t width)
{
    write_lines(output, text, 0, MIN(width, PROSE_WIDTH), false);
}
