#include "bin2fimi/words.h"

#include "text/fields.h"
#include "text/glyphs.h"

#include <stdint.h>
#include <string.h>

/* LIBSVM and utility files have words such as 3:0.5, which fimi2bin refuses. */
static bool looks_weighted(const char *name)
{
    return strchr(name, ':') != NULL && name[strspn(name, "0123456789:.-")] == '\0';
}

void write_miner_word(struct output *output, const struct items *items, uint32_t item)
{
    const char *name = items_name(items, item);
    for (const char *at = name, *next = name; *at != '\0'; at = next) {
        const uint8_t byte = (uint8_t)*at;
        const uint32_t code = glyph_next(&next);
        const bool is_special = strchr(",;|\"{}[]", byte) != NULL ||
                                (at == name && strchr("#%@!('=-", byte) != NULL) ||
                                (byte == ':' && looks_weighted(name));
        if (byte == ' ')
            output_string(output, "\\s");
        else if (byte == '\\')
            output_string(output, "\\\\");
        else if (glyph_is_control(code) || is_special)
            write_escaped_control(output, code);
        else
            glyph_copy(output, at);
    }
}

void write_csv_cell(struct output *output, const struct items *items, uint32_t item)
{
    const char *name = items_name(items, item);
    if (strpbrk(name, ",;|\"\t\r\n") == NULL && strchr("#%@'[{ ", name[0]) == NULL && !looks_weighted(name)) {
        output_string(output, name);
        return;
    }
    output_char(output, '"');
    for (const char *at = name; *at != '\0'; at++) {
        if (*at == '"')
            output_char(output, '"');
        output_char(output, *at);
    }
    output_char(output, '"');
}

void write_visible_cell(struct output *output, const struct items *items, uint32_t item)
{
    struct output *cell = output_to_memory();
    write_csv_cell(cell, items, item);
    write_visible(output, output_text(cell, NULL));
    output_close(cell);
}

void write_label_number(struct output *output, const struct items *items, uint32_t item)
{
    (void)items;
    output_count(output, (uint64_t)item + 1);
}
