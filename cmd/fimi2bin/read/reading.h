/* One file being read. Its records come from the source, and roles.c makes rows of them. */
#ifndef FIMI2BIN_READ_READING_H
#define FIMI2BIN_READ_READING_H

#include "fimi2bin/sources/source.h"
#include "fimi2bin/text/lexicon.h"
#include "fimi2bin/text/parts.h"
#include "fimi2bin/write/sink.h"

struct reading {
    struct source *source;
    struct text *text; /* this and the next two are the source's */
    const struct settings *settings;
    const struct recipe *recipe;
    struct sink *sink;
    struct error *error;
    struct record record;
    struct field *fields; /* what is remembered of each column's cells */
    struct parts parts;

    /* For the notices. */
    uint64_t missing_count;
    struct items *missing_words;
    uint64_t blank_count; /* lines of FIMI */
};

/* Both read to the end of the text. */
bool read_by_roles(struct reading *reading);
bool read_fimi(struct reading *reading);

/* cells.c: adds the items of the record to the row in the making. Errors lack the place. Closing follows even
 * a failed opening; after success it checks the names that were met. */
bool cells_open(struct reading *reading);
bool cells_read(struct reading *reading);
bool cells_close(struct reading *reading, bool is_read);

/* orders.c: the rows of a long table. An order's last line may come at any time, so all are kept until the
 * end. */
struct orders {
    struct lexicon keys; /* each means its weight */
    struct sale *sales;
    size_t count, capacity;
    bool is_scattered; /* the lines of some order are apart */
};

/* Moves the row in the making to the order with that key. Errors lack the place. */
bool orders_add(struct orders *orders, struct slice key, uint32_t weight, struct reading *reading);
bool orders_write(struct orders *orders, struct reading *reading);

static inline void count_missing(struct reading *reading, struct slice cell)
{
    reading->missing_count++;
    items_add(reading->missing_words, cell.text, cell.length);
}

#endif
