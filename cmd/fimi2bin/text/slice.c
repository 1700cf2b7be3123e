#include "fimi2bin/text/slice.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <strings.h>

enum { SHOWN_MOST = 200 };

bool slice_is(struct slice slice, const char *word)
{
    return slice.length == strlen(word) && slice_starts(slice, word);
}

bool slice_starts(struct slice slice, const char *start)
{
    return slice.length >= strlen(start) && strncasecmp(slice.text, start, strlen(start)) == 0;
}

bool slice_is_listed(struct slice slice, const char *words)
{
    for (;; words++) {
        const size_t length = strcspn(words, ",");
        if (length == slice.length && strncasecmp(words, slice.text, length) == 0)
            return true;
        words += length;
        if (*words == '\0')
            return false;
    }
}

size_t slice_span(struct slice slice, const char *set)
{
    size_t length = 0;
    while (length < slice.length && is_one_of(slice.text[length], set))
        length++;
    return length;
}

size_t slice_digits(struct slice slice)
{
    size_t length = 0;
    while (length < slice.length && is_digit(slice.text[length]))
        length++;
    return length;
}

uint32_t slice_count(struct slice slice)
{
    uint32_t count = 0;
    for (size_t i = 0; i < slice.length && is_digit(slice.text[i]); i++)
        count = MIN(count, 100000000) * 10 + (uint32_t)(slice.text[i] - '0');
    return count;
}

static bool is_space(char c)
{
    return is_blank(c) || c == '\n';
}

static bool is_no_break_space(const char *text)
{
    return text[0] == '\xc2' && text[1] == '\xa0';
}

struct slice slice_trim(struct slice slice)
{
    while (slice.length > 0) {
        if (is_space(slice.text[0]))
            slice = slice_from(slice, 1);
        else if (is_space(slice.text[slice.length - 1]))
            slice.length--;
        else if (slice.length >= 2 && is_no_break_space(slice.text))
            slice = slice_from(slice, 2);
        else if (slice.length >= 2 && is_no_break_space(slice.text + slice.length - 2))
            slice.length -= 2;
        else
            break;
    }
    return slice;
}

struct slice slice_take_word(struct slice *rest)
{
    while (rest->length > 0 && is_blank(rest->text[0]))
        *rest = slice_from(*rest, 1);
    struct slice word = {rest->text, 0};
    while (word.length < rest->length && !is_blank(word.text[word.length]))
        word.length++;
    *rest = slice_from(*rest, word.length);
    return word;
}

char *slices_join(struct slice first, const char *middle, struct slice last)
{
    char *text = allocate(first.length + strlen(middle) + last.length + 1, 1);
    memcpy(text, first.text, first.length);
    memcpy(stpcpy(text + first.length, middle), last.text, last.length);
    return text;
}

int slice_shown_length(struct slice slice)
{
    return (int)utf8_valid_length(slice.text, MIN(slice.length, SHOWN_MOST));
}
