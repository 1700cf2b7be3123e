/* The parts of a list within one piece of text: a cell, or an option's value. */
#ifndef FIMI2BIN_TEXT_PARTS_H
#define FIMI2BIN_TEXT_PARTS_H

#include "fimi2bin/text/slice.h"

/* Starts zeroed, and serves any number of lists. */
struct parts {
    struct slice rest;
    bool has_more, is_json;
    const char *inner;
    struct room unquoted;
};

void parts_start(struct parts *parts, struct slice list);

/* The same for a cell, whose list may be in brackets. That of JSON or Python needs no separator: lists within
 * it are flattened, and an object gives its member `inner`, or with NULL its keys. */
void parts_of_cell(struct parts *parts, struct slice cell, const char *inner);
void parts_free(struct parts *parts);

/* Takes the text up to the separator, trimmed; it is valid until the next call. A part may be in single or
 * double quotes, with backslash escapes. A quote that does not end the part is a character like any other. */
bool parts_next(struct parts *parts, char separator, struct slice *part);

/* True if a cell is in "[...]" or "{...}", or is a tuple or set of strings. */
bool is_in_brackets(struct slice cell);

/* The key in a list's first object that is likeliest to name its item, or NULL. The caller frees it. */
char *likely_inner(struct slice cell);

#endif
