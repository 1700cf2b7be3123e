/* All the shares, sizes and odds that detection goes by. */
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
    SEVERAL = 3,  /* columns of words that make a table; at most, lines of a header and ids before a basket */
    FEW_ROWS = 8, /* below this, the way that values recur says nothing */
    MANY_ROWS = 20,   /* from this on, values that never recur will not do so by chance; no title is longer */
    FEW_NUMBERS = 12, /* as months or marks: each is an item of its own */
    FEW_WORDS = 3,    /* such as "unknown" and "<5" among numbers, which stay as they are */
    SAMPLE_CELLS = 1 << 14, /* more would make small files wait for detection */
    TRIAL_CELLS = 1 << 12,  /* for each separator that is tried */
    SAMPLE_ROWS = 64,       /* at least, however wide they are */
    NARROW = 6,             /* columns of a long table that its headings do not explain */
    COLUMNS_TRIED = 128,    /* as a long table's order or item, and of ragged rows at all */
    ORDERS_LEAST = 5,       /* fewer distinct keys are categories */
    CODE_DIGITS = 4,        /* numbers that all have as many digits, and so many, are names */
    PHONE_DIGITS = 10,      /* and with so many, they are phone numbers or the like */
    FLAGS_LEAST = 5,        /* columns, for each column of another kind, that make a matrix */
    STEM_BYTES = 20,        /* of the start that headings share; a shorter one is kept */
};

/* The odds that a row is data rather than a header are a product over its cells. A cell that its column never
 * has again counts with the chance of that in a row of data; these are the other factors, and two limits. */
static const double odds_of_data = 20;         /* a fraction, or a cell that is found below */
static const double odds_unusual = 4;          /* an integer, or an empty cell */
static const double odds_above_constant = 0.5; /* a sorted column may start with one odd value */
static const double odds_other_kind = 0.1, odds_known_word = 0.01;
static const double odds_of_likely_header = 0.005, odds_of_possible_header = 0.3;

/* True if the part is at least that share of the whole, and is not nothing. */
static inline bool reaches(uint64_t part, uint64_t whole, enum percent share)
{
    return part > 0 && part * ALL >= whole * share;
}

#endif
