/* The bytes of an input, unpacked if it is gzip or a member of a zip. */
#ifndef FIMI2BIN_TEXT_UNPACK_H
#define FIMI2BIN_TEXT_UNPACK_H

#include "base/input.h"
#include "fimi2bin/text/slice.h"

enum { UNPACK_LEAST = 1 << 12 };

struct unpacker;

/* The caller keeps `input`. */
struct unpacker *unpacker_new(struct input *input);
void unpacker_free(struct unpacker *unpacker); /* or NULL */

/* What a zip's directory says of a member. Bytes that disagree with it are an error. */
struct member_check {
    uint64_t size;
    uint32_t checksum;
    bool is_deflated;
};

/* The caller keeps `name` and `bytes`. */
struct unpacker *unpacker_of_member(const char *name, char *bytes, size_t length, struct member_check stated);

/* Shows the unread bytes. They are fewer than UNPACK_LEAST only if no more follow. */
bool unpacker_peek(struct unpacker *unpacker, struct slice *bytes, struct error *error);
void unpacker_consume(struct unpacker *unpacker, size_t length);

/* Consumes the next `bytes`, none at the end, and copies them and a NUL to `at` in a growing array. */
bool unpacker_take(struct unpacker *unpacker, struct slice *bytes, char **array, size_t *capacity, size_t at,
                   struct error *error);

#endif
