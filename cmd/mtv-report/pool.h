/* Memory that lasts until the report is written, so that no part of a report has an owner to think of. */
#ifndef MTV_REPORT_POOL_H
#define MTV_REPORT_POOL_H

#include "base/output.h"

void *pool_allocate(size_t count, size_t size); /* zeroed */
const char *pool_copy(const char *text);        /* byte for byte */

/* Returns `thing`, which pool_release will pass to `release`. */
void *pool_adopt(void *thing, void (*release)(void *thing));
void pool_release(void);

/* Texts for reading: without leading blanks, and with control characters spelled out. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);
const char *text_from(struct output *draft); /* an output in memory, which it closes */

/* Two sentences with a blank between; either may be NULL or empty. */
const char *joined(const char *first, const char *second);

static inline const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

#endif
