/* Seeded damage to the bytes of a file. */
#ifndef MTV_TESTS_MUTATE_H
#define MTV_TESTS_MUTATE_H

#include "base/random.h"

#include <stdbool.h>
#include <stddef.h>

struct bytes {
    char *at;
    size_t length, capacity;
};

/* Replaces `removed` bytes at `offset` by a copy of `added`, which may lie within the bytes. */
void bytes_splice(struct bytes *bytes, size_t offset, size_t removed, const char *added, size_t added_length);

/* Makes a few changes, some of which take pieces of `other`. */
void mutate(struct bytes *bytes, const struct bytes *other, struct random *random);

/* These put right the checksums, so that a mutation reaches the parser behind them. */
void reseal_binary(struct bytes *bytes);
void reseal_model(struct bytes *bytes);

#endif
