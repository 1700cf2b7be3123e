#include "fimi2bin/text/unpack.h"

#include "base/memory.h"
#include "cli/tool.h"

#include <zlib.h>

enum { UNPACKED_SIZE = 1 << 16, GZIP_ONLY = 16 + MAX_WBITS };

enum packing { PACKING_UNKNOWN, PACKING_NONE, PACKING_GZIP, PACKING_ZIP };

struct unpacker {
    struct input *input;
    enum packing packing;
    z_stream stream;
    bool in_member; /* gzip files may be joined; each is a member */
    bool has_ended;
    struct input member; /* of a zip */
    struct member_check stated, found;
    size_t start, end;
    char unpacked[UNPACKED_SIZE];
};

struct unpacker *unpacker_new(struct input *input)
{
    struct unpacker *unpacker = allocate(1, sizeof *unpacker);
    unpacker->input = input;
    return unpacker;
}

struct unpacker *unpacker_of_member(const char *name, char *bytes, size_t length, struct member_check stated)
{
    struct unpacker *unpacker = unpacker_new(NULL);
    unpacker->member = (struct input){name, .end = length, .exhausted = true};
    unpacker->member.buffer = bytes;
    unpacker->input = &unpacker->member;
    unpacker->packing = PACKING_ZIP;
    unpacker->stated = stated;
    if (inflateInit2(&unpacker->stream, -MAX_WBITS) != Z_OK)
        give_up("zlib cannot start");
    return unpacker;
}

void unpacker_free(struct unpacker *unpacker)
{
    if (unpacker != NULL && unpacker->packing >= PACKING_GZIP)
        (void)inflateEnd(&unpacker->stream);
    free(unpacker);
}

static struct slice unread(const struct input *input)
{
    return (struct slice){input->buffer + input->start, input->end - input->start};
}

/* Returns zlib's status. */
static int inflate_some(struct unpacker *unpacker)
{
    struct input *input = unpacker->input;
    z_stream *stream = &unpacker->stream;
    stream->next_in = (Bytef *)input->buffer + input->start;
    stream->avail_in = (uInt)MIN(unread(input).length, UNPACKED_SIZE);
    stream->next_out = (Bytef *)unpacker->unpacked + unpacker->end;
    stream->avail_out = (uInt)(UNPACKED_SIZE - unpacker->end);
    const int status = inflate(stream, Z_NO_FLUSH);
    input->start = (size_t)((char *)stream->next_in - input->buffer);
    unpacker->end = UNPACKED_SIZE - stream->avail_out;
    return status;
}

static enum read_status unzip_some(struct unpacker *it, struct error *error)
{
    const size_t start = it->end;
    const size_t stored = it->stated.is_deflated ? 0 : MIN(unread(it->input).length, UNPACKED_SIZE - start);
    memcpy(it->unpacked + start, unread(it->input).text, stored);
    it->input->start += stored;
    it->end += stored;
    const int status = it->stated.is_deflated ? inflate_some(it) : stored > 0 ? Z_OK : Z_STREAM_END;
    it->found.size += it->end - start;
    it->found.checksum =
        (uint32_t)crc32(it->found.checksum, (Bytef *)it->unpacked + start, (uInt)(it->end - start));
    if (status == Z_OK && it->found.size <= it->stated.size)
        return READ_OK;
    if (status == Z_STREAM_END && it->found.size == it->stated.size &&
        it->found.checksum == it->stated.checksum)
        return READ_END;
    error_set(error, "%s: the packed data is damaged before its byte %zu; copy or download it again",
              it->input->name, it->input->start);
    return READ_FAILED;
}

static enum read_status gunzip_some(struct unpacker *unpacker, struct error *error)
{
    struct input *input = unpacker->input;
    z_stream *stream = &unpacker->stream;
    if (!input_fill(input, 2, error))
        return READ_FAILED;
    if (unpacker->has_ended || (!unpacker->in_member && unread(input).length == 0))
        return READ_END;
    if (!unpacker->in_member && input->buffer[input->start] == '\0') { /* padding to a whole block */
        input->start++;
        return READ_OK;
    }
    if (!unpacker->in_member && memcmp(unread(input).text, "\x1f\x8b", MIN(unread(input).length, 2)) != 0) {
        notice("%s: warning: other bytes follow the end of the gzip data, and are not read", input->name);
        unpacker->has_ended = true;
        return READ_END;
    }
    const int status = inflate_some(unpacker);
    unpacker->in_member = status != Z_STREAM_END;
    if (status == Z_OK || (status == Z_STREAM_END && inflateReset(stream) == Z_OK))
        return READ_OK;
    if (status == Z_BUF_ERROR)
        error_set(error, "%s: the gzip data is truncated; copy or download it again", input->name);
    else
        error_set(error, "%s: the gzip data is damaged (%s); copy or download it again", input->name,
                  stream->msg != NULL ? stream->msg : zError(status));
    return READ_FAILED;
}

static bool peek_packed(struct unpacker *unpacker, struct slice *bytes, struct error *error)
{
    memmove(unpacker->unpacked, unpacker->unpacked + unpacker->start, unpacker->end - unpacker->start);
    unpacker->end -= unpacker->start;
    unpacker->start = 0;
    enum read_status status = READ_OK;
    while (status == READ_OK && unpacker->end < UNPACK_LEAST)
        status = (unpacker->packing == PACKING_ZIP ? unzip_some : gunzip_some)(unpacker, error);
    *bytes = (struct slice){unpacker->unpacked, unpacker->end};
    return status != READ_FAILED;
}

bool unpacker_peek(struct unpacker *unpacker, struct slice *bytes, struct error *error)
{
    if (unpacker->packing >= PACKING_GZIP)
        return peek_packed(unpacker, bytes, error);
    if (!input_fill(unpacker->input, UNPACK_LEAST, error))
        return false;
    *bytes = unread(unpacker->input);
    if (unpacker->packing == PACKING_NONE || !slice_starts(*bytes, "\x1f\x8b")) {
        unpacker->packing = PACKING_NONE;
        return true;
    }
    if (inflateInit2(&unpacker->stream, GZIP_ONLY) != Z_OK)
        return FAIL(error, "%s: zlib cannot start", unpacker->input->name);
    unpacker->packing = PACKING_GZIP;
    return peek_packed(unpacker, bytes, error);
}

void unpacker_consume(struct unpacker *unpacker, size_t length)
{
    if (unpacker->packing >= PACKING_GZIP)
        unpacker->start += length;
    else
        unpacker->input->start += length;
}

bool unpacker_take(struct unpacker *unpacker, struct slice *bytes, char **array, size_t *capacity, size_t at,
                   struct error *error)
{
    if (!unpacker_peek(unpacker, bytes, error))
        return false;
    *array = reserve(*array, capacity, at + bytes->length + 1, 1);
    memcpy(*array + at, bytes->text, bytes->length);
    (*array)[at + bytes->length] = '\0';
    unpacker_consume(unpacker, bytes->length);
    return true;
}
