#include "fimi2bin/text/json.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "text/unicode.h"

#include <ctype.h>

enum { DEPTH_MOST = 200 };

static inline char peek(struct slice *rest)
{
    while (rest->length > 0 && (uint8_t)rest->text[0] <= ' ')
        *rest = slice_from(*rest, 1);
    return (char)(rest->length > 0 ? rest->text[0] : '\0');
}

static inline bool accept(struct slice *rest, char c)
{
    const bool is_next = peek(rest) == c;
    *rest = slice_from(*rest, is_next);
    return is_next;
}

static const char *take(struct slice *rest, struct json *value, unsigned depth);

/* Braces hold an object if a colon follows their first value, and otherwise a set. */
static const char *take_inside(struct slice *rest, struct json *value, char closer, unsigned depth)
{
    const char *start = rest->text;
    struct json part;
    for (bool is_first = true; !accept(rest, closer); is_first = false) {
        const char *fault = take(rest, &part, depth + 1);
        if (fault == NULL && is_first)
            value->kind = closer == '}' && peek(rest) == ':' ? JSON_OBJECT : JSON_LIST;
        if (fault == NULL && value->kind == JSON_OBJECT)
            fault = accept(rest, ':') ? take(rest, &part, depth + 1) : "lacks a colon";
        if (fault == NULL && peek(rest) != closer && !accept(rest, ','))
            fault = "lacks a comma or a closing bracket";
        if (fault != NULL)
            return rest->length == 0 ? "is truncated" : fault;
    }
    value->inside = slice_between(start, rest->text - 1);
    return NULL;
}

static const char *take(struct slice *rest, struct json *value, unsigned depth)
{
    peek(rest);
    const char *start = rest->text;
    const char *end = start + rest->length;
    const char *at = start;
    while (at < end && *at != '"' && (isalnum((uint8_t)*at) || *at == '.' || *at == '-' || *at == '+'))
        at++;
    const struct slice word = slice_between(start, at);
    const char next = (char)(at < end ? *at : '\0');
    const char *fault = NULL;
    *value = (struct json){JSON_WORD, .inside = word};
    if ((next == '"' || next == '\'') && (word.length == 0 || slice_is(word, "u"))) {
        const char *inside = ++at;
        while (at < end && *at != next && *at != '\n')
            at += 1 + (*at == '\\' && at + 1 < end);
        *value = (struct json){JSON_STRING, .inside = slice_between(inside, at)};
        if (at == end || *at++ != next)
            return "lacks a closing quote";
        *rest = slice_between(at, end);
    } else if (next == '(' ? slice_is_listed(word, ",frozenset,set,list,tuple,array,c")
                           : word.length == 0 && is_one_of(next, "[{")) {
        if (depth == DEPTH_MOST)
            return "is nested deeper than the limit of 200";
        *rest = slice_between(at + 1, end);
        value->kind = next == '{' ? JSON_OBJECT : JSON_LIST;
        fault = take_inside(rest, value, (char)(next == '(' ? ')' : next == '[' ? ']' : '}'), depth);
    } else if (word.length > 0 &&
               (slice_span(word, "0123456789.-+eE") == word.length
                    ? is_digit(at[-1])
                    : slice_is_listed(word, "true,false,null,None,NaN,Infinity,-Infinity,inf,-inf"))) {
        *rest = slice_between(at, end);
    } else {
        return "lacks a value, or its quotes";
    }
    value->whole = slice_between(start, rest->text);
    return fault;
}

const char *json_take(struct slice *rest, struct json *value)
{
    return take(rest, value, 0);
}

bool json_next(struct slice *inside, struct json *key, struct json *value)
{
    if (json_take(inside, value) != NULL)
        return false;
    if (key != NULL)
        *key = *value;
    if (accept(inside, ':'))
        json_take(inside, value);
    accept(inside, ',');
    return true;
}

struct json json_find(struct json object, const char *path)
{
    for (struct json key, value; object.kind == JSON_OBJECT && json_next(&object.inside, &key, &value);) {
        const size_t length = key.inside.length;
        if (strncmp(path, key.inside.text, length) == 0 && (path[length] == '\0' || path[length] == '.'))
            return path[length] == '\0' ? value : json_find(value, path + length + 1);
    }
    return (struct json){JSON_WORD, slice_of(""), slice_of("")};
}

/* Takes "\u00e9", or Python's "\xe9" or "\U000000e9"; NO_CODE for anything else. */
static uint32_t take_code(struct slice *rest)
{
    const size_t digits = rest->length < 2 || rest->text[0] != '\\' ? 0
                          : rest->text[1] == 'x'                    ? 2
                          : rest->text[1] == 'u'                    ? 4
                          : rest->text[1] == 'U'                    ? 8
                                                                    : 0;
    char hex[9] = "";
    if (digits == 0 || slice_span(slice_from(*rest, 2), "0123456789abcdefABCDEF") < digits)
        return NO_CODE;
    const unsigned long code = strtoul(memcpy(hex, rest->text + 2, digits), NULL, 16);
    *rest = slice_from(*rest, 2 + digits);
    return code < NO_CODE ? (uint32_t)code : REPLACEMENT_CHARACTER;
}

struct slice json_text(struct json value, struct room *room)
{
    static const char letters[] = "bfnrt\\/'\"";
    if (value.kind != JSON_STRING)
        return value.kind == JSON_WORD && !is_digit(value.whole.text[0]) &&
                       slice_is_listed(value.whole, "null,None,NaN")
                   ? slice_of("")
                   : value.whole;
    if (!slice_has(value.inside, '\\'))
        return value.inside;
    char *to = RESERVE(room->text, room->capacity, value.inside.length);
    for (struct slice rest = value.inside; rest.length > 0;) {
        uint32_t code = take_code(&rest);
        struct slice behind = rest;
        const uint32_t low = code >> 10 == 0xd800 >> 10 ? take_code(&behind) : 0;
        if (low >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
            rest = behind;
        }
        if (code != NO_CODE) {
            to = utf8_put(to, code == 0 ? ' ' : code >> 11 == 0xd800 >> 11 ? REPLACEMENT_CHARACTER : code);
            continue;
        }
        const bool is_escape = rest.text[0] == '\\' && is_one_of(rest.text[1], letters);
        *to++ =
            (char)(is_escape ? "\b\f\n\r\t\\/'\""[strchr(letters, rest.text[1]) - letters] : rest.text[0]);
        rest = slice_from(rest, 1 + (size_t)is_escape);
    }
    return slice_between(room->text, to);
}
