#include "fimi2bin/text/text.h"

#include "base/memory.h"
#include "text/unicode.h"

#include <inttypes.h>

enum {
    PREVIEW_BYTES = 1 << 17,
    PREVIEW_LINES = 64, /* wide rows make a preview longer, up to PREVIEW_BYTES_MOST */
    PREVIEW_BYTES_MOST = 1 << 22,
    JSON_LINE_LIMIT = 1 << 30, /* for a first line that starts with a bracket */
    DOS_END_OF_FILE = 0x1a,
};

/* The buffer holds lines already read, the unread lines, the start of a line, and up to two CRs whose
 * meaning the next byte will tell. */
struct supply {
    struct unpacker *unpacker;
    struct decoder decoder;
    char *buffer;
    size_t tidy_length, length, capacity;
    bool exhausted;
};

bool text_blame(const struct text *text, uint64_t line_number, struct error *error)
{
    error_prepend(error, "%s:%s%" PRIu64 ": ", text->name, text->counts_records ? " record " : "",
                  line_number - text->counts_records);
    return false;
}

/* Blames the last line in the buffer. */
static bool blame_newest(const struct text *text, struct error *error)
{
    uint64_t line_number = text->line_number + 1;
    for (const char *at = text->at; at < text->supply->buffer + text->supply->length; at++)
        line_number += *at == '\n';
    return text_blame(text, line_number, error);
}

/* The bytes of the line end that starts with this CR: CR, CRLF, or CR CR LF as a second conversion leaves it.
 * 0 if it is too early to tell. */
static size_t line_end_length(struct slice rest, bool is_last)
{
    const size_t returns = rest.length >= 2 && rest.text[1] == '\r' ? 2 : 1;
    if (returns == rest.length)
        return is_last;
    return rest.text[returns] == '\n' ? returns + 1 : 1;
}

/* Makes each line end LF, and drops the marks that joining files leaves in their middle. */
static void tidy(struct supply *supply, bool is_last)
{
    char *to = supply->buffer + supply->tidy_length;
    struct slice rest = {to, supply->length - supply->tidy_length};
    if (!slice_has(rest, '\r') && !slice_has(rest, BYTE_ORDER_MARK[0]) && !slice_has(rest, DOS_END_OF_FILE)) {
        supply->tidy_length = supply->length;
        return;
    }
    for (size_t step = 1; rest.length > 0 && step > 0; rest = slice_from(rest, step)) {
        const char c = rest.text[0];
        step = c == '\r' ? line_end_length(rest, is_last) : 1;
        if (c == BYTE_ORDER_MARK[0] && slice_starts(rest, BYTE_ORDER_MARK))
            step = strlen(BYTE_ORDER_MARK);
        else if (step > 0 && c != DOS_END_OF_FILE)
            *to++ = (char)(c == '\r' ? '\n' : c);
    }
    memmove(to, rest.text, rest.length);
    supply->tidy_length = (size_t)(to - supply->buffer);
    supply->length = supply->tidy_length + rest.length;
}

/* Forgets the lines that were read, and makes room for `more` bytes. */
static void make_room(struct text *text, size_t more)
{
    struct supply *supply = text->supply;
    const size_t read = (size_t)(text->at - supply->buffer);
    const size_t unread = text_unread(text).length;
    if (read > 0)
        memmove(supply->buffer, text->at, supply->length - read);
    supply->length -= read;
    supply->tidy_length -= read;
    RESERVE(supply->buffer, supply->capacity, supply->length + more);
    text->at = supply->buffer;
    text->end = supply->buffer + unread;
}

/* Moves `end` past the lines that the bytes from `fresh` on have completed. */
static bool take_whole_lines(struct text *text, const char *fresh, struct error *error)
{
    const char *last = text->supply->buffer + text->supply->tidy_length;
    const char *first_end = memchr(fresh, '\n', (size_t)(last - fresh));
    const int limit = text->line_number == 0 && last > text->at && is_one_of(*text->at, "[{")
                          ? JSON_LINE_LIMIT
                          : LINE_LIMIT;
    if ((first_end != NULL ? first_end : last) - text->end > limit) {
        text->supply->length = (size_t)(fresh - text->supply->buffer);
        error_set(error, "the line is longer than the limit of %d MiB", limit >> 20);
        return blame_newest(text, error);
    }
    if (first_end != NULL) {
        while (last[-1] != '\n')
            last--;
        text->end = last;
    }
    return true;
}

static bool read_more(struct text *text, struct error *error)
{
    struct supply *supply = text->supply;
    struct slice bytes;
    if (!unpacker_peek(supply->unpacker, &bytes, error))
        return false;
    const size_t offered = bytes.length;
    supply->exhausted = offered < UNPACK_LEAST;
    make_room(text, DECODE_GROWTH * (offered + 1) + TEXT_PADDING);
    const char *fresh = supply->buffer + supply->tidy_length;
    char *out = supply->buffer + supply->length;
    const bool is_text = decode(&supply->decoder, &bytes, supply->exhausted, &out, error);
    unpacker_consume(supply->unpacker, offered - bytes.length);
    supply->length = (size_t)(out - supply->buffer);
    tidy(supply, supply->exhausted || !is_text);
    if (!is_text)
        return blame_newest(text, error);
    if (supply->exhausted && supply->buffer + supply->length > text->end &&
        supply->buffer[supply->length - 1] != '\n') {
        supply->buffer[supply->length++] = '\n';
        supply->tidy_length++;
    }
    return take_whole_lines(text, fresh, error);
}

enum read_status text_fill(struct text *text, size_t wanted, struct error *error)
{
    while (text_unread(text).length < wanted) {
        if (text->supply == NULL || text->supply->exhausted)
            return READ_END;
        if (!read_more(text, error))
            return READ_FAILED;
    }
    return READ_OK;
}

static bool start(struct text *text, const char *encoding, struct error *error)
{
    struct slice bytes;
    if (!unpacker_peek(text->supply->unpacker, &bytes, error))
        return false;
    bytes.length = MIN(bytes.length, UNPACK_LEAST);
    if (!decoder_open(&text->supply->decoder, bytes, encoding))
        return FAIL(error, "%s: the encoding '%s' is not known here", text->name, encoding);
    const enum read_status status = text_fill(text, 1, error);
    return status == READ_END ? FAIL(error, "%s: the input is empty", text->name) : status == READ_OK;
}

struct text *text_open(struct unpacker *unpacker, const char *name, const char *encoding, struct error *error)
{
    struct supply *supply = allocate(1, sizeof *supply);
    supply->unpacker = unpacker;
    RESERVE(supply->buffer, supply->capacity, 1);
    struct text *text = allocate(1, sizeof *text);
    *text = (struct text){name, 0, supply->buffer, supply->buffer, supply, false};
    if (start(text, encoding, error))
        return text;
    text_close(text);
    return NULL;
}

void text_close(struct text *text)
{
    if (text == NULL)
        return;
    decoder_close(&text->supply->decoder);
    free(text->supply->buffer);
    free(text->supply);
    free(text);
}

enum encoding text_encoding(const struct text *text)
{
    return text != NULL ? text->supply->decoder.encoding : ENCODING_UTF8;
}

static struct slice first_line(const struct text *text)
{
    return slice_between(text->at, memchr(text->at, '\n', text_unread(text).length));
}

enum read_status text_peek(struct text *text, struct slice *line, struct error *error)
{
    const enum read_status status = text->at < text->end ? READ_OK : text_fill(text, 1, error);
    if (status == READ_OK)
        *line = first_line(text);
    return status;
}

enum read_status text_line(struct text *text, struct slice *line, struct error *error)
{
    const enum read_status status = text_peek(text, line, error);
    if (status == READ_OK) {
        text->at += line->length + 1;
        text->line_number++;
    }
    return status;
}

bool text_skip(struct text *text, uint64_t count, struct error *error)
{
    enum read_status status = READ_OK;
    for (struct slice line; status == READ_OK && text->line_number < count;)
        status = text_line(text, &line, error);
    return status != READ_FAILED;
}

bool preview_line(struct text *preview, struct slice *line)
{
    struct error never;
    return text_line(preview, line, &never) == READ_OK;
}

bool text_preview(struct text *text, struct text *preview, struct error *error)
{
    size_t length = 0;
    for (size_t lines = 0; length < (lines < PREVIEW_LINES ? PREVIEW_BYTES_MOST : PREVIEW_BYTES); lines++) {
        const enum read_status status = text_fill(text, length + 1, error);
        if (status == READ_FAILED)
            return false;
        if (status == READ_END)
            break;
        length += first_line(&(struct text){.at = text->at + length, .end = text->end}).length + 1;
    }
    *preview =
        (struct text){text->name, text->line_number, text->at, text->at + length, NULL, text->counts_records};
    return true;
}
