/* Where readers put names and rows, and from where they leave as binary data. An item as it is read is not
 * always the one that is written: it may be left out, or be one number of a range. */
#ifndef FIMI2BIN_WRITE_SINK_H
#define FIMI2BIN_WRITE_SINK_H

#include "base/key_table.h"
#include "base/memory.h"
#include "data/binary.h"
#include "fimi2bin/settings.h"
#include "fimi2bin/text/fold.h"
#include "fimi2bin/write/spool.h"

/* What is known of an item as it is read. */
struct tally {
    uint64_t support; /* among the held rows */
    uint32_t written; /* NO_ITEM if it is left out */
    uint32_t column;  /* among the sink's `columns`, if it `is_exact` */
    double number;
    bool is_exact;     /* it is the `number` of a column whose numbers are kept */
    bool is_placed;    /* `written` is known */
    char decimal_mark; /* the likelier one; 0 for an item that is never binned */
    bool is_date;      /* it is left out unless its attribute varies */
    bool is_number;    /* by an option, so it is binned even among few */
};

struct sink {
    const struct settings *settings;
    struct output *output;
    struct items *items, *written;
    struct tally *tallies; /* by item */
    size_t tally_capacity;
    struct items *excluded, *met; /* names, and those of them that the rows had */
    struct items *plural;         /* the attributes of which some row has several values, and that are none */
    struct key_table seen;        /* the rows so far, for --distinct */
    uint64_t row_count, copies, repeats;
    uint32_t *row; /* the one in the making */
    size_t row_size, row_capacity;
    char name[NAME_LIMIT + 1];    /* of that row, or empty */
    struct items *columns;        /* the attributes whose exact numbers are kept */
    double *numbers;              /* by column: those of the row that is being written */
    bool may_be_plural;           /* a row has several lines, or its cells name attributes */
    struct binary_writer *writer; /* NULL before the first row */
    bool holds_rows;              /* for binning */
    bool renumbers;               /* some item is written under another number, or not at all */
    struct spool spool;
    struct room folder;
};

/* The caller keeps `settings` and `output`. */
struct sink *sink_new(const struct settings *settings, struct output *output);
void sink_free(struct sink *sink);

/* The plain item for a name, after --labels and --fold-case, behind "prefix=" if there is a prefix. Past a
 * limit it answers NO_ITEM, and fills `error` but for the place. */
uint32_t sink_item(struct sink *sink, struct slice prefix, struct slice name, struct error *error);

/* The same for "attribute=value". With a decimal mark, it may be put in a range: all further rows are then
 * held back, until sink_finish knows every value. */
uint32_t sink_value(struct sink *sink, struct slice attribute, struct slice value, char decimal_mark,
                    struct error *error);

/* Adds an item to the row in the making; order and repeats do not matter. */
static inline void sink_add(struct sink *sink, uint32_t item)
{
    if (sink->row_size == sink->row_capacity)
        RESERVE(sink->row, sink->row_capacity, sink->row_size + 1);
    sink->row[sink->row_size++] = item;
}

/* Names the row in the making, by its order or its id. Of a very long name the start is kept. */
void sink_name_row(struct sink *sink, struct slice name);

/* Ends the row, which counts `weight` times. An error lacks the place. */
bool sink_end_row(struct sink *sink, uint32_t weight, struct error *error);

/* Has an item written under that name, unless that is excluded or NULL. */
void sink_place(struct sink *sink, uint32_t item, const char *name);

/* bins.c: places numbers in ranges of about equal support, with a notice, or in those of the --like data.
 * Notes the exact numbers too. */
void place_in_ranges(struct sink *sink);

/* twins.c: warns of names that differ only in letter case, and of those that look the same. */
void warn_of_twins(const struct items *items);

/* Follows place_in_ranges. Writes the held rows and the end mark, and notes what is odd about the items. */
bool sink_finish(struct sink *sink, struct error *error);

#endif
