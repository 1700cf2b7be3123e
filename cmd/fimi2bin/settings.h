/* What the user says about the input. Whatever is left open is detected. */
#ifndef FIMI2BIN_SETTINGS_H
#define FIMI2BIN_SETTINGS_H

#include "cli/options.h"
#include "fimi2bin/text/date.h"
#include "text/labels.h"

enum format { FORMAT_FIMI, FORMAT_BASKETS, FORMAT_LONG, FORMAT_MATRIX, FORMAT_TABLE, FORMAT_UNKNOWN };
enum quoting { QUOTING_DOUBLE, QUOTING_SINGLE, QUOTING_NONE, QUOTING_UNKNOWN };
extern const char *const format_names[], *const quoting_names[], *const date_order_names[];

enum { BINS_DEFAULT = 5, BINS_MOST = 1000, HEADER_ROWS_MOST = 12, COPIES_MOST = 20000000 };

struct settings {
    enum format format;
    const char *encoding, *sheet; /* or NULL */
    enum quoting quoting;
    enum date_order dates;
    char separator, list_separator; /* 0 if not given */
    uint64_t header_rows;           /* 0 if not given */
    bool no_header, has_skip;
    uint64_t skip;                                      /* lines */
    const char *columns, *drop, *order, *item, *weight; /* lists of columns, or NULL */
    struct texts roles, conditions, exclusions;         /* the values of --role, --where and --exclude */
    const char *table_if; /* a target: a column, perhaps with a value or a bound; or NULL */
    const char *missing;  /* words, or NULL */
    uint64_t bins;        /* 0 for no binning */
    uint64_t copies_most; /* rows and their items that weights may add */
    bool keep_ids, fold_case, distinct, strip_counts;
    const struct labels *labels; /* or NULL */
    const struct like *like;     /* or NULL */
};

#define DEFAULT_SETTINGS                                                                                     \
    {                                                                                                        \
        .format = FORMAT_UNKNOWN, .quoting = QUOTING_UNKNOWN, .dates = DATES_UNKNOWN, .bins = BINS_DEFAULT,  \
        .copies_most = COPIES_MOST                                                                           \
    }

static inline bool has_name(const struct items *names, const char *name)
{
    return items_find(names, name, strlen(name)) != NO_ITEM;
}

#endif
