#include "base/utf8.h"

#include <string.h>

/* True if eight bytes are all within 1..127. */
static bool is_plain_word(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return ((word | (word - 0x0101010101010101U)) & 0x8080808080808080U) == 0;
}

/* The bytes in the first character, or 0 if it is NUL, cut, overlong, a surrogate or beyond U+10FFFF. */
static size_t character_length(const uint8_t *bytes, size_t available)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return bytes[0] != 0;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

size_t utf8_valid_length(const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t valid = 0;
    while (valid < length) {
        const bool is_plain = length - valid >= 8 && is_plain_word(bytes + valid);
        const size_t step = is_plain ? 8 : character_length(bytes + valid, length - valid);
        if (step == 0)
            break;
        valid += step;
    }
    return valid;
}

static bool within(uint32_t code, uint32_t first, uint32_t last)
{
    return code >= first && code <= last;
}

uint32_t glyph_next(const char **text)
{
    const char *start = (*text)++;
    const unsigned char first = (unsigned char)*start;
    if (first < 0x80)
        return first;
    const size_t length = strnlen(start, first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2);
    if (utf8_valid_length(start, length) != length)
        return REPLACEMENT_CHARACTER;
    uint32_t code = first & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3fU);
    return code;
}

bool glyph_is_control(uint32_t code)
{
    return code < ' ' || within(code, 0x7f, 0x9f) || /* C0, DEL and C1 */
           within(code, 0x2028, 0x202e) ||           /* line ends, and overrides of direction */
           within(code, 0x2066, 0x2069);             /* isolates of direction */
}
