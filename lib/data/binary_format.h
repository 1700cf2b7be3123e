/* What the reader and the writer of binary data agree on; formats/binary.md specifies it. */
#ifndef MTV_DATA_BINARY_FORMAT_H
#define MTV_DATA_BINARY_FORMAT_H

#include <stddef.h>
#include <stdint.h>

#define BINARY_SIGNATURE "\x89MTV\r\n\x1a\n"

enum {
    BINARY_VERSION = 1,
    SIGNATURE_SIZE = sizeof BINARY_SIGNATURE - 1,
    WORD_SIZE = 4,                              /* of a version, a length, a checksum */
    PREAMBLE_SIZE = SIGNATURE_SIZE + WORD_SIZE, /* signature and version */
    BLOCK_HEAD_SIZE = 1 + WORD_SIZE,            /* kind and length */
};

enum block_kind { BLOCK_NAMES = 'N', BLOCK_ROWS = 'R', BLOCK_ATTRIBUTE = 'A', BLOCK_END = 'E' };

/* Numbers take `width` bytes, 1, 2 or 4, the lowest first. */
static inline uint32_t load_number(const uint8_t *bytes, size_t width)
{
    const uint32_t low = width == 1 ? bytes[0] : bytes[0] | (uint32_t)bytes[1] << 8;
    return width <= 2 ? low : low | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline void store_number(uint8_t *bytes, size_t width, uint32_t number)
{
    for (size_t i = 0; i < width; i++)
        bytes[i] = (uint8_t)(number >> (8 * i));
}

#endif
