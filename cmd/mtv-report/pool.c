#include "mtv-report/pool.h"

#include "base/memory.h"
#include "text/glyphs.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct holding {
    void *thing;
    void (*release)(void *thing);
};

static struct holding *holdings;
static size_t holding_count, holding_capacity;

void *pool_adopt(void *thing, void (*release)(void *thing))
{
    RESERVE(holdings, holding_capacity, holding_count + 1);
    holdings[holding_count++] = (struct holding){thing, release};
    return thing;
}

void *pool_allocate(size_t count, size_t size)
{
    return pool_adopt(allocate(count, size), free);
}

const char *pool_copy(const char *text)
{
    return pool_adopt(duplicate_text(text, strlen(text)), free);
}

void pool_release(void)
{
    for (; holding_count > 0; holding_count--)
        holdings[holding_count - 1].release(holdings[holding_count - 1].thing);
}

const char *text_of(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *raw = allocate(length + 1, 1);
    va_start(values, format);
    (void)vsnprintf(raw, length + 1, format, values);
    va_end(values);

    struct output *visible = output_to_memory();
    write_visible(visible, raw + strspn(raw, " "));
    const char *text = pool_copy(output_text(visible, NULL));
    output_close(visible);
    free(raw);
    return text;
}

const char *text_from(struct output *draft)
{
    const char *text = text_of("%s", output_text(draft, NULL));
    output_close(draft);
    return text;
}

const char *joined(const char *first, const char *second)
{
    return *or_empty(second) == '\0' ? or_empty(first) : text_of("%s %s", or_empty(first), second);
}
