/* Pieces of text that point into a buffer of someone else's. */
#ifndef FIMI2BIN_TEXT_SLICE_H
#define FIMI2BIN_TEXT_SLICE_H

#include "base/number.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct slice {
    const char *text; /* not NUL-terminated */
    size_t length;
};

/* Space for a text that is made anew again and again. Starts zeroed; free(text). */
struct room {
    char *text;
    size_t capacity;
};

/* The two arguments that "%.*s" takes to show a slice in a message, or the start of a long one. */
#define SHOWN(slice) slice_shown_length(slice), (slice).text

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline bool is_one_of(char c, const char *set)
{
    return c != '\0' && strchr(set, c) != NULL;
}

static inline struct slice slice_of(const char *text)
{
    return (struct slice){text, strlen(text)};
}

static inline struct slice slice_between(const char *start, const char *end)
{
    return (struct slice){start, (size_t)(end - start)};
}

static inline struct slice slice_from(struct slice slice, size_t offset)
{
    return (struct slice){slice.text + offset, slice.length - offset};
}

static inline bool slice_has(struct slice slice, char c)
{
    return memchr(slice.text, c, slice.length) != NULL;
}

static inline bool slice_equals(struct slice a, struct slice b)
{
    return a.length == b.length && memcmp(a.text, b.text, b.length) == 0;
}

static inline bool slice_ends(struct slice slice, struct slice end)
{
    return slice.length >= end.length && slice_equals(slice_from(slice, slice.length - end.length), end);
}

/* These three ignore the case of ASCII letters. `words` are joined by commas. */
bool slice_is(struct slice slice, const char *word);
bool slice_starts(struct slice slice, const char *start);
bool slice_is_listed(struct slice slice, const char *words);

/* How many bytes at the start are in `set`. */
size_t slice_span(struct slice slice, const char *set);
size_t slice_digits(struct slice slice);

/* The number that those digits make, or 0; one above 999,999,999 stays above it. */
uint32_t slice_count(struct slice slice);

/* Without the blanks, line ends and no-break spaces around it. */
struct slice slice_trim(struct slice slice);

/* Takes the next word off `rest`; it is empty if only blanks were left. */
struct slice slice_take_word(struct slice *rest);

/* The three, one after the other, and a NUL; the caller frees them. */
char *slices_join(struct slice first, const char *middle, struct slice last);

int slice_shown_length(struct slice slice);

#endif
