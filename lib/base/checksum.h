/* CRC-32, as gzip and PNG define it. */
#ifndef MTV_BASE_CHECKSUM_H
#define MTV_BASE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* The checksum of what gave `so_far` (0 at the start), followed by `length` more bytes. */
uint32_t checksum_extend(uint32_t so_far, const void *bytes, size_t length);

#endif
