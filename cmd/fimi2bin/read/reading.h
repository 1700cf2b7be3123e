/* One file being read. Its records come from lines.c or arff.c; roles.c makes rows of them. */
#ifndef FIMI2BIN_READ_READING_H
#define FIMI2BIN_READ_READING_H

#include "fimi2bin/read/lexicon.h"
#include "fimi2bin/recipe.h"
#include "fimi2bin/text/parts.h"
#include "fimi2bin/write/sink.h"

/* Why a line gives no row. */
enum skip {
    SKIP_TITLE,
    SKIP_REMARK,
    SKIP_HEADER,
    SKIP_TOTALS,
    SKIP_UNWANTED,
    SKIP_WEIGHTLESS,
    SKIP_RETURN,
    SKIP_NO_ORDER,
    SKIP_NO_ITEM,
    SKIPS
};

struct reading {
    struct text *text;
    const struct settings *settings;
    const struct recipe *recipe;
    struct sink *sink;
    struct error *error;
    struct record record;
    struct slice weight;  /* the record's; with no text if it has none */
    struct field *fields; /* what is remembered of each column's cells */
    struct parts parts;

    /* For the notices. */
    uint64_t skipped[SKIPS], missing_count;
    struct items *missing_words;
    uint64_t blank_count; /* lines of FIMI */
};

/* Ends the row in the making, or drops it if --distinct has met one like it. */
bool end_row(struct reading *reading, uint32_t weight);

/* Both read to the end of the text. */
bool read_by_roles(struct reading *reading);
bool read_fimi(struct reading *reading);

/* Reads the next record of data. It has the recipe's width. */
enum read_status next_record(struct reading *reading);
enum read_status next_arff_record(struct reading *reading);

/* arff.c: reads up to and with the @data line, and gives the recipe its columns. */
bool is_arff(struct text preview);
bool arff_read_header(struct text *text, struct recipe *recipe, struct error *error);

/* cells.c: adds the items of the record to the row in the making. Errors lack the place. Closing follows even
 * a failed opening; after success it notes parts of lists that seem to be the ends of others. */
bool cells_open(struct reading *reading);
bool cells_read(struct reading *reading);
void cells_close(struct reading *reading, bool is_read);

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
