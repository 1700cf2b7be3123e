/* Values as JSON writes them, or as Python prints them: with single quotes, tuples, sets and None. */
#ifndef FIMI2BIN_TEXT_JSON_H
#define FIMI2BIN_TEXT_JSON_H

#include "fimi2bin/text/slice.h"

enum json_kind { JSON_WORD, JSON_STRING, JSON_LIST, JSON_OBJECT };

struct json {
    enum json_kind kind;
    struct slice whole, inside; /* with and without its quotes or brackets */
};

/* Takes a value off `rest`, and answers NULL. If it is not sound, answers what the JSON lacks, with `rest` at
 * that place. */
const char *json_take(struct slice *rest, struct json *value);

/* Takes the next element off the inside of a sound list, or a member off that of an object. `key` may be
 * NULL. */
bool json_next(struct slice *inside, struct json *key, struct json *value);

/* The member of an object with the path "a" or "a.b". If there is none, it is an empty word. */
struct json json_find(struct json object, const char *path);

/* A string without its escapes, in `room` if need be; nothing for null; any other value as it is. */
struct slice json_text(struct json value, struct room *room);

#endif
