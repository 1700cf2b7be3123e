/* A zip archive, held in memory because its directory comes last. */
#ifndef FIMI2BIN_SOURCES_ZIP_H
#define FIMI2BIN_SOURCES_ZIP_H

#include "data/items.h"
#include "fimi2bin/text/unpack.h"

struct member {
    uint64_t offset, packed_size, size;
    uint32_t checksum, method, flags;
};

/* Starts zeroed. */
struct zip {
    char *bytes;
    size_t length, capacity;
    struct items *names;    /* not empty, but perhaps not UTF-8 */
    struct member *members; /* by name */
};

bool zip_open(struct zip *zip, struct unpacker *unpacker, const char *name, struct error *error);
void zip_free(struct zip *zip);

/* In any letter case; or NULL. */
const struct member *zip_find(const struct zip *zip, const char *path);

/* The bytes of a member, or NULL. `name` is for messages, and must outlive them. */
struct unpacker *zip_unpack(const struct zip *zip, const struct member *member, const char *name,
                            struct error *error);

#endif
