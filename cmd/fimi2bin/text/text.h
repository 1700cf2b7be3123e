/* A user's file as whole lines of UTF-8, each ended by LF, however it is packed, encoded and ended. */
#ifndef FIMI2BIN_TEXT_TEXT_H
#define FIMI2BIN_TEXT_TEXT_H

#include "fimi2bin/text/decode.h"
#include "fimi2bin/text/unpack.h"

enum { TEXT_PADDING = 8 }; /* bytes that may be read from any place in a file's lines */

struct text {
    const char *name;
    uint64_t line_number;  /* of the line last taken */
    const char *at, *end;  /* the unread lines in memory; they move when more are read */
    struct supply *supply; /* NULL if all lines are in memory, as those of a preview are */
    bool counts_records;   /* messages name the records of JSON, of which the first is on line 2 */
};

/* The caller keeps `unpacker` and `name`; `encoding` may be NULL. An empty file fails. */
struct text *text_open(struct unpacker *unpacker, const char *name, const char *encoding,
                       struct error *error);
void text_close(struct text *text); /* or NULL */

/* As far as the text read so far shows it. */
enum encoding text_encoding(const struct text *text);

/* Brings at least `wanted` unread bytes into memory. READ_END says that the file has fewer. */
enum read_status text_fill(struct text *text, size_t wanted, struct error *error);

/* The next line, without its end; it stays unread. Valid until more is read. */
enum read_status text_peek(struct text *text, struct slice *line, struct error *error);

/* The same, and moves past it. */
enum read_status text_line(struct text *text, struct slice *line, struct error *error);

/* Moves on until that many lines are read, or to the end. */
bool text_skip(struct text *text, uint64_t count, struct error *error);

/* A text of the next lines alone, enough to judge a file by. Reading it leaves `text` unread, and cannot
 * fail. It is valid until `text` is read. */
bool text_preview(struct text *text, struct text *preview, struct error *error);

/* The next line of a preview; false at its end. */
bool preview_line(struct text *preview, struct slice *line);

static inline struct slice text_unread(const struct text *text)
{
    return slice_between(text->at, text->end);
}

/* Puts "FILE:LINE: " in front of the message, and yields false. */
bool text_blame(const struct text *text, uint64_t line_number, struct error *error);

#endif
