/* What the reader and the writer of binary data agree on; formats/binary.md specifies it. */
#ifndef MTV_DATA_BINARY_FORMAT_H
#define MTV_DATA_BINARY_FORMAT_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define BINARY_SIGNATURE "\x89MTV\r\n\x1a\n"

enum {
    PLAIN_VERSION = 1, /* of a member without details */
    BINARY_VERSION = 2,
    SIGNATURE_SIZE = sizeof BINARY_SIGNATURE - 1,
    WORD_SIZE = 4,                              /* of a version, a length, a checksum */
    EXACT_SIZE = 8,                             /* of an exact number */
    PREAMBLE_SIZE = SIGNATURE_SIZE + WORD_SIZE, /* signature and version */
    BLOCK_HEAD_SIZE = 1 + WORD_SIZE,            /* kind and length */
};

enum block_kind {
    BLOCK_NAMES = 'N',
    BLOCK_ROWS = 'R',
    BLOCK_ATTRIBUTE = 'A',
    BLOCK_COLUMNS = 'C',
    BLOCK_DETAILS = 'D',
    BLOCK_END = 'E',
};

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

static inline double load_exact(const uint8_t *bytes)
{
    const uint64_t bits = load_number(bytes, WORD_SIZE) | (uint64_t)load_number(bytes + WORD_SIZE, WORD_SIZE)
                                                              << 32;
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    return isfinite(number) ? number : NAN;
}

/* "No number" is written as one and the same NaN on every processor. */
static inline void store_exact(uint8_t *bytes, double number)
{
    uint64_t bits = UINT64_C(0x7ff8) << 48;
    if (isfinite(number))
        memcpy(&bits, &number, sizeof bits);
    store_number(bytes, WORD_SIZE, (uint32_t)bits);
    store_number(bytes + WORD_SIZE, WORD_SIZE, (uint32_t)(bits >> 32));
}

#endif
