/* Offsets and sizes of fields are those of PKWARE's APPNOTE. */
#include "fimi2bin/sources/zip.h"

#include "base/memory.h"

#include <inttypes.h>

enum {
    END_SIZE = 22,
    ENTRY_SIZE = 46,
    LOCAL_SIZE = 30,
    LOCATOR_SIZE = 20,
    STORED = 0,
    DEFLATED = 8,
    ENCRYPTED = 1,
    FREE_MIB = 64, /* a larger member may be at most GROWTH_MOST times its packed size */
    GROWTH_MOST = 200,
};

/* A little-endian number; bytes beyond the end are 0. */
static uint64_t field(const struct zip *zip, uint64_t at, unsigned size)
{
    uint64_t number = 0;
    while (at < zip->length && size-- > 0)
        number = number << 8 | (at + size < zip->length ? (uint8_t)zip->bytes[at + size] : 0);
    return number;
}

static bool has_mark(const struct zip *zip, uint64_t at, uint64_t size, const char *mark)
{
    return at <= zip->length && size <= zip->length - at && memcmp(zip->bytes + at, mark, 4) == 0;
}

static bool damaged(const char *name, uint64_t at, struct error *error)
{
    return FAIL(error,
                "%s: the zip is truncated or damaged at byte %" PRIu64
                "; copy or download it again, or save it as CSV",
                name, at);
}

/* Numbers that take more than 32 bits stand in the extra field with the id 1. */
static struct member read_entry(const struct zip *zip, uint64_t at, uint64_t extra, uint64_t end)
{
    struct member it = {field(zip, at + 42, 4),           field(zip, at + 20, 4),
                        field(zip, at + 24, 4),           (uint32_t)field(zip, at + 16, 4),
                        (uint32_t)field(zip, at + 10, 2), (uint32_t)field(zip, at + 8, 2)};
    while (extra < end && field(zip, extra, 2) != 1)
        extra += 4 + field(zip, extra + 2, 2);
    uint64_t *const wide[] = {&it.size, &it.packed_size, &it.offset};
    for (size_t i = 0, taken = 0; i < LENGTH(wide) && extra < end; i++)
        *wide[i] = *wide[i] == UINT32_MAX ? field(zip, extra + 4 + 8 * taken++, 8) : *wide[i];
    return it;
}

bool zip_open(struct zip *zip, struct unpacker *unpacker, const char *name, struct error *error)
{
    for (struct slice bytes = {.length = 1}; bytes.length > 0; zip->length += bytes.length) {
        if (!unpacker_take(unpacker, &bytes, &zip->bytes, &zip->capacity, zip->length, error))
            return false;
    }
    uint64_t end = zip->length;
    while (end > 0 && !has_mark(zip, end, END_SIZE, "PK\5\6"))
        end--;
    const bool is_wide = has_mark(zip, end - LOCATOR_SIZE, LOCATOR_SIZE, "PK\6\7");
    const uint64_t wide_end = field(zip, end - LOCATOR_SIZE + 8, 8);
    uint64_t count = is_wide ? field(zip, wide_end + 32, 8) : field(zip, end + 10, 2);
    uint64_t at = is_wide ? field(zip, wide_end + 48, 8) : field(zip, end + 16, 4);
    zip->names = items_new();
    for (size_t capacity = 0; end > 0 && count > 0; count--) {
        const uint64_t length = field(zip, at + 28, 2);
        const uint64_t extra = at + ENTRY_SIZE + length;
        if (!has_mark(zip, at, ENTRY_SIZE + length, "PK\1\2") || length == 0)
            return damaged(name, at, error);
        const uint32_t number = items_add(zip->names, zip->bytes + at + ENTRY_SIZE, (size_t)length);
        RESERVE(zip->members, capacity, (size_t)number + 1);
        zip->members[number] = read_entry(zip, at, extra, extra + field(zip, at + 30, 2));
        at = extra + field(zip, at + 30, 2) + field(zip, at + 32, 2);
    }
    return end > 0 || damaged(name, zip->length, error);
}

void zip_free(struct zip *zip)
{
    free(zip->bytes);
    items_free(zip->names);
    free(zip->members);
}

const struct member *zip_find(const struct zip *zip, const char *path)
{
    for (uint32_t i = 0; i < items_count(zip->names); i++) {
        if (slice_is(slice_of(items_name(zip->names, i)), path))
            return &zip->members[i];
    }
    return NULL;
}

struct unpacker *zip_unpack(const struct zip *zip, const struct member *member, const char *name,
                            struct error *error)
{
    const uint64_t at = member->offset;
    const uint64_t head = LOCAL_SIZE + field(zip, at + 26, 2) + field(zip, at + 28, 2);
    if (member->packed_size > zip->length || !has_mark(zip, at, head + member->packed_size, "PK\3\4"))
        damaged(name, at, error);
    else if ((member->flags & ENCRYPTED) != 0 || (member->method != STORED && member->method != DEFLATED))
        error_set(error, "%s: this is encrypted, or packed by a rare method; unpack it first", name);
    else if (member->size > MAX((uint64_t)FREE_MIB << 20, GROWTH_MOST * member->packed_size))
        error_set(error,
                  "%s: this unpacks to more than the limit of %d MiB and %d times its size; unpack it first, "
                  "or save it as CSV",
                  name, FREE_MIB, GROWTH_MOST);
    else
        return unpacker_of_member(
            name, zip->bytes + at + head, (size_t)member->packed_size,
            (struct member_check){member->size, member->checksum, member->method == DEFLATED});
    return NULL;
}
