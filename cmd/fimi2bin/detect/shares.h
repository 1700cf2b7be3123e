/* All the shares and sizes that detection goes by. */
#ifndef FIMI2BIN_DETECT_SHARES_H
#define FIMI2BIN_DETECT_SHARES_H

#include <stdbool.h>
#include <stdint.h>

enum percent {
    TRACE = 4, /* more than typing errors explain */
    FEW = 10,
    SOME = 25,
    HALF = 50,
    MOST = 70,
    NEARLY_ALL = 90, /* all but for totals, remarks and the like */
    ALL = 100,
};

enum {
    SEVERAL = 3,            /* columns of words, which make a table */
    FEW_ROWS = 8,           /* below this, the way that values recur says nothing */
    MANY_ROWS = 20,         /* from this on, values that never recur will not do so by chance */
    SAMPLE_CELLS = 1 << 14, /* more would make small files wait for detection */
    TRIAL_CELLS = 1 << 12,  /* for each separator that is tried */
    SAMPLE_ROWS = 64,       /* at least, however wide they are */
    TITLES_MOST = 12,       /* lines */
    HEADINGS_MOST = 3,      /* lines */
    LEADS_MOST = 3,         /* columns in front of a basket that may name or date it */
    NARROW = 6,             /* columns of a long table that its headings do not explain */
    COLUMNS_TRIED = 128,    /* that are tried as a long table's order or item */
    ORDERS_LEAST = 5,       /* fewer distinct keys are categories */
    CODE_DIGITS = 4,        /* numbers that all have as many digits, and so many, are names */
    FLAGS_LEAST = 5,        /* columns, for each column of another kind, that make a matrix */
    STEM_BYTES = 20,        /* of the start that headings share; a shorter one is kept */
};

/* True if the part is at least that share of the whole, and is not nothing. */
static inline bool reaches(uint64_t part, uint64_t whole, enum percent share)
{
    return part > 0 && part * ALL >= whole * share;
}

#endif
