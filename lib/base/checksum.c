#include "base/checksum.h"

#include <pthread.h>

enum { STRIDE = 16 };

/* remainders[n][b]: the remainder of byte b followed by n zero bytes, so that STRIDE bytes go in one step. */
static uint32_t remainders[STRIDE][256];

static void fill_remainders(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < 8; bit++)
            remainder = (remainder >> 1) ^ ((remainder & 1) != 0 ? 0xedb88320U : 0);
        remainders[0][byte] = remainder;
    }
    for (int zeros = 1; zeros < STRIDE; zeros++) {
        for (int byte = 0; byte < 256; byte++) {
            const uint32_t shorter = remainders[zeros - 1][byte];
            remainders[zeros][byte] = (shorter >> 8) ^ remainders[0][shorter & 0xff];
        }
    }
}

uint32_t checksum_extend(uint32_t so_far, const void *bytes, size_t length)
{
    static pthread_once_t filled = PTHREAD_ONCE_INIT;
    pthread_once(&filled, fill_remainders);

    const uint8_t *at = bytes;
    uint32_t remainder = ~so_far;
    for (; length >= STRIDE; length -= STRIDE, at += STRIDE) {
        uint32_t next = 0;
#pragma GCC unroll 16
        for (int i = STRIDE - 1; i >= 0; i--)
            next ^= remainders[STRIDE - 1 - i][at[i] ^ (i < 4 ? (remainder >> (8 * i)) & 0xff : 0)];
        remainder = next;
    }
    for (; length > 0; length--, at++)
        remainder = (remainder >> 8) ^ remainders[0][(remainder ^ *at) & 0xff];
    return ~remainder;
}
