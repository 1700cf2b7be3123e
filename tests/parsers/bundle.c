#include "parsers/bundle.h"

#include "base/memory.h"
#include "fimi2bin/text/slice.h"

#include <zlib.h>

enum { ZLIB_HEAD = 2, ZLIB_TAIL = 4, LOCAL_SIZE = 30, WIDE_SIZE = 28 };

struct writer {
    struct output *zip, *directory;
    uint64_t offset, count;
    int level;
    bool is_wide;
};

/* `sizes` has a digit for each number: its bytes, least first. */
static void put(struct output *output, const char *sizes, const uint64_t *numbers)
{
    for (; *sizes != '\0'; sizes++, numbers++) {
        for (int byte = 0; byte < *sizes - '0'; byte++)
            output_char(output, (char)(*numbers >> 8 * byte));
    }
}

static void add_member(struct writer *it, struct slice name, struct slice content)
{
    uLongf room = compressBound(content.length);
    char *buffer = allocate(room, 1);
    if (compress2((Bytef *)buffer, &room, (const Bytef *)content.text, content.length, it->level) != Z_OK)
        abort();
    const struct slice packed =
        it->level == 0 ? content : (struct slice){buffer + ZLIB_HEAD, room - ZLIB_HEAD - ZLIB_TAIL};
    const uint64_t method = it->level == 0 ? 0 : Z_DEFLATED;
    const uint64_t checksum = crc32(0, (const Bytef *)content.text, (uInt)content.length);
    const uint64_t wide = it->is_wide ? UINT32_MAX : 0;
    put(it->zip, "4222444422",
        (uint64_t[]){0x04034b50, 20, 0, method, 0, checksum, packed.length, content.length, name.length, 0});
    output_write(it->zip, name.text, name.length);
    output_write(it->zip, packed.text, packed.length);
    put(it->directory, "4422444422284",
        (uint64_t[]){0x02014b50, 20 << 16, 0, method, 0, checksum, packed.length | wide,
                     content.length | wide, name.length, wide & WIDE_SIZE, 0, 0, it->offset | wide});
    output_write(it->directory, name.text, name.length);
    put(it->directory, it->is_wide ? "22888" : "",
        (uint64_t[]){1, WIDE_SIZE - 4, content.length, packed.length, it->offset});
    it->offset += LOCAL_SIZE + name.length + packed.length;
    it->count++;
    free(buffer);
}

void bundle_zip(const char *text, size_t length, int level, bool is_wide, struct output *zip)
{
    struct writer it = {zip, output_to_memory(), .level = level, .is_wide = is_wide};
    struct slice name = {0};
    const char *content = text;
    for (const char *at = text, *end = text + length, *next = NULL; at != NULL; at = at < end ? next : NULL) {
        const char *line_end = at < end ? memchr(at, '\n', (size_t)(end - at)) : NULL;
        const bool starts_member = line_end != NULL && slice_starts(slice_between(at, line_end), "== ");
        next = line_end != NULL ? line_end + 1 : end;
        if (name.length > 0 && (starts_member || at == end))
            add_member(&it, name, slice_between(content, at));
        name = starts_member ? slice_between(at + strlen("== "), line_end) : name;
        content = starts_member ? next : content;
    }
    size_t size = 0;
    const char *directory = output_text(it.directory, &size);
    output_write(zip, directory, size);
    put(zip, "4422442", (uint64_t[]){0x06054b50, 0, it.count, it.count, size, it.offset, 0});
    output_close(it.directory);
}
