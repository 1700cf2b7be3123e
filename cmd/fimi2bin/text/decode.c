#include "fimi2bin/text/decode.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "text/unicode.h"

#include <errno.h>

enum {
    LOOKAHEAD = 8,     /* bytes that judging one character may take */
    SNIFF_SIZE = 1024, /* bytes in which to look for the zeros of UTF-16 */
    FOREIGN_RUN = 4,   /* Western words do not have this many accented letters in a row */
};

static const char recode_cure[] = "name it, as in --encoding windows-1251 (iconv -l lists the names)";

/* ASCII characters in UTF-16 have a zero as every other byte. */
static enum encoding sniff_utf16(struct slice start)
{
    const size_t length = MIN(start.length, SNIFF_SIZE);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += start.text[i] == '\0';
    if (zeros[1] > length / 8 && zeros[1] > 8 * zeros[0])
        return ENCODING_UTF16LE;
    return zeros[0] > length / 8 && zeros[0] > 8 * zeros[1] ? ENCODING_UTF16BE : ENCODING_UNKNOWN;
}

bool decoder_open(struct decoder *decoder, struct slice start, const char *name)
{
    const struct slice stated = slice_of(name != NULL ? name : "");
    const bool is_utf32 = start.length >= 4 && memcmp(start.text, "\xff\xfe\0\0", 4) == 0;
    *decoder = (struct decoder){0};
    if (slice_starts(start, BYTE_ORDER_MARK))
        decoder->encoding = ENCODING_UTF8;
    else if (slice_starts(start, "\xfe\xff") || (slice_starts(start, "\xff\xfe") && !is_utf32))
        decoder->encoding = start.text[0] == '\xff' ? ENCODING_UTF16LE : ENCODING_UTF16BE;
    else if (name == NULL)
        *decoder = (struct decoder){.encoding = sniff_utf16(start), .is_guess = true};
    else if (slice_is_listed(stated, "utf-16,utf16"))
        decoder->encoding = sniff_utf16(start) == ENCODING_UTF16BE ? ENCODING_UTF16BE : ENCODING_UTF16LE;
    else if (slice_is_listed(stated, "utf-16le,utf-16be"))
        decoder->encoding = slice_is(stated, "utf-16le") ? ENCODING_UTF16LE : ENCODING_UTF16BE;
    else if (slice_is_listed(stated, "utf-8,utf8,windows-1252,cp1252,latin1,latin-1,iso-8859-1"))
        decoder->encoding = slice_starts(stated, "utf") ? ENCODING_UTF8 : ENCODING_WINDOWS_1252;
    else if (stated.length > 0 && (intptr_t)(decoder->converter = iconv_open("UTF-8", name)) != -1)
        decoder->encoding = ENCODING_OTHER;
    decoder->is_latin = slice_is_listed(stated, "latin1,latin-1,iso-8859-1");
    return name == NULL || decoder->encoding != ENCODING_UNKNOWN;
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->encoding == ENCODING_OTHER)
        (void)iconv_close(decoder->converter);
}

static bool refuse_nul(struct error *error)
{
    return FAIL(error, "a NUL byte, so this is not text; export the data as CSV, or name its --encoding");
}

static bool is_ascii(const char *text, size_t length)
{
    uint64_t seen = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= length; at += sizeof word, seen |= word)
        memcpy(&word, text + at, sizeof word);
    for (; at < length; at++)
        seen |= (uint8_t)text[at];
    return (seen & 0x8080808080808080U) == 0;
}

/* Also settles an unknown encoding, by whether its first character beyond ASCII is UTF-8. */
static bool decode_utf8(struct decoder *decoder, struct slice *bytes, size_t held, char **out,
                        struct error *error)
{
    const size_t valid = utf8_valid_length(bytes->text, bytes->length);
    if (decoder->encoding == ENCODING_UNKNOWN && !is_ascii(bytes->text, valid))
        decoder->encoding = ENCODING_UTF8;
    *out = (char *)memcpy(*out, bytes->text, valid) + valid;
    *bytes = slice_from(*bytes, valid);
    if (bytes->length <= held)
        return true;
    if (bytes->text[0] == '\0')
        return refuse_nul(error);
    if (decoder->encoding == ENCODING_UTF8)
        return FAIL(error, "byte 0x%02X is not UTF-8%s; mend the line, or name the --encoding",
                    (uint8_t)bytes->text[0], decoder->is_guess ? ", as the text before it is" : "");
    decoder->encoding = ENCODING_WINDOWS_1252;
    decoder->previous = valid > 0 ? (uint8_t)bytes->text[-1] : 0;
    return true;
}

/* Any bytes are Windows-1252 of a sort, so a guess must look for signs of the other encodings. */
static bool check_guess(const struct decoder *decoder, struct slice bytes, struct error *error)
{
    const size_t valid = utf8_valid_length(bytes.text, MIN(bytes.length, LOOKAHEAD));
    if (valid >= 2 && (is_one_of(bytes.text[0], "\xc2\xc3\xc4\xc5") || valid >= 3))
        return FAIL(error, "UTF-8 follows text that is not UTF-8; use one encoding, or name the --encoding");
    size_t run = 0;
    while (run < MIN(bytes.length, FOREIGN_RUN) && (uint8_t)bytes.text[run] > 0xa0)
        run++;
    const bool is_in_word = decoder->previous >= 'a' && decoder->previous <= 'z';
    const bool is_dos_or_mac_letter = is_in_word && is_one_of(bytes.text[0], "\x84\x8a\x8e\x9f");
    const bool is_rare_sign =
        is_one_of(bytes.text[0], "\x82\x83\x87\x88\xa8"); /* but not in Shift JIS, GBK */
    if (run == FOREIGN_RUN || is_dos_or_mac_letter || is_rare_sign)
        return FAIL(error, "the encoding is not UTF-8, and seems not to be Windows-1252; %s", recode_cure);
    return true;
}

static bool decode_windows_1252(struct decoder *decoder, struct slice *bytes, size_t held, char **out,
                                struct error *error)
{
    for (; bytes->length > held; *bytes = slice_from(*bytes, 1)) {
        const uint8_t byte = (uint8_t)bytes->text[0];
        const uint32_t code = windows_1252_code(byte);
        if (byte == 0)
            return refuse_nul(error);
        if (byte >= 0x80 && decoder->is_guess && !check_guess(decoder, *bytes, error))
            return false;
        if (code >= 0x80 && code < 0xa0 && !decoder->is_latin) /* not assigned */
            return FAIL(error, "byte 0x%02X shows that the encoding is not Windows-1252; %s", byte,
                        recode_cure);
        *out = utf8_put(*out, code);
        decoder->previous = byte;
    }
    return true;
}

static bool decode_utf16(const struct decoder *decoder, struct slice *bytes, size_t held, char **out,
                         struct error *error)
{
    while (bytes->length > held) {
        if (bytes->length < 2)
            return FAIL(error, "the UTF-16 text is truncated within a character");
        uint32_t code = 0;
        const size_t length =
            utf16_get(bytes->text, bytes->length, decoder->encoding == ENCODING_UTF16LE, &code);
        if (code == 0)
            return refuse_nul(error);
        if (code == NO_CODE)
            return FAIL(error, "half a character, so this is not UTF-16; name the --encoding");
        *bytes = slice_from(*bytes, length);
        *out = utf8_put(*out, code);
    }
    return true;
}

static bool decode_other(const struct decoder *decoder, struct slice *bytes, bool is_last, char **out,
                         struct error *error)
{
    char *start = *out;
    char *in = NULL;
    memcpy(&in, &bytes->text, sizeof in); /* iconv does not write there, but lacks the const */
    size_t room = DECODE_GROWTH * (bytes->length + 1);
    const bool is_sound = iconv(decoder->converter, &in, &bytes->length, out, &room) != (size_t)-1 ||
                          (!is_last && errno != EILSEQ);
    bytes->text = in;
    if (is_sound && is_last) /* a letter may wait for its accent */
        (void)iconv(decoder->converter, NULL, NULL, out, &room);
    const char *end = *out;
    *out = start + utf8_valid_length(start, (size_t)(end - start));
    return (is_sound && *out == end) || FAIL(error, "the line is not text in that --encoding; name another");
}

bool decode(struct decoder *decoder, struct slice *bytes, bool is_last, char **out, struct error *error)
{
    const size_t held = is_last ? 0 : LOOKAHEAD;
    if (decoder->encoding == ENCODING_OTHER)
        return decode_other(decoder, bytes, is_last, out, error);
    if (decoder->encoding == ENCODING_UTF16LE || decoder->encoding == ENCODING_UTF16BE)
        return decode_utf16(decoder, bytes, held, out, error);
    if (decoder->encoding != ENCODING_WINDOWS_1252 && !decode_utf8(decoder, bytes, held, out, error))
        return false;
    return decoder->encoding != ENCODING_WINDOWS_1252 ||
           decode_windows_1252(decoder, bytes, held, out, error);
}
