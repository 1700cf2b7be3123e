/* Allocation that never returns NULL: when memory runs out, the tool ends with a message.
 * Release everything from here with free(). */
#ifndef MTV_BASE_MEMORY_H
#define MTV_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull))
#define LENGTH(array) (sizeof(array) / sizeof(array)[0])
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum { CACHE_LINE = 64 };

NEVER_NULL void *allocate(size_t count, size_t size);         /* zeroed */
NEVER_NULL void *allocate_aligned(size_t count, size_t size); /* to a cache line, and not zeroed */
NEVER_NULL void *reallocate(void *block, size_t count, size_t size);
NEVER_NULL void *duplicate(const void *block, size_t count, size_t size);

/* A NUL-terminated copy of `length` bytes. */
NEVER_NULL char *duplicate_text(const char *text, size_t length);

/* Returns `block`, grown if need be to hold `needed` elements; updates `*capacity`. */
NEVER_NULL void *reserve(void *block, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in a growing array that starts as NULL with capacity 0. */
#define RESERVE(array, capacity, needed) ((array) = reserve((array), &(capacity), (needed), sizeof *(array)))

#endif
