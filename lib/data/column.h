/* One column of a table: its values, their order, and the value of every row. */
#ifndef MTV_DATA_COLUMN_H
#define MTV_DATA_COLUMN_H

#include "data/items.h"

enum {
    CODE_EMPTY = 0,    /* of a row that has no value */
    CODE_ABSENT = 1,   /* in the column of a plain item */
    CODE_PRESENT = 2,  /* likewise */
    MOST_RANGES = 128, /* the values of an ordered column */
};

enum column_kind {
    COLUMN_WORDS,   /* no order; the most common value comes first */
    COLUMN_ITEM,    /* a plain item, with the values "no" and "yes" */
    COLUMN_GRADES,  /* ordered labels, such as "18-29" and "> 60" */
    COLUMN_NUMBERS, /* numbers, or ranges of them */
};

struct value {
    const char *label; /* what follows "column=" in the item's name; NULL for a range of exact numbers */
    uint32_t item;     /* or NO_ITEM */
    uint32_t support;
    double low, high; /* if ordered: the least and the greatest number of the value */
    double from;      /* if ordered: a round number above the value before, and at most `low` */
};

struct column {
    const char *name;
    enum column_kind kind;
    uint32_t attribute;    /* NO_ATTRIBUTE for a plain item */
    uint32_t count;        /* codes go from 1 to count, in the order of the values */
    struct value *values;  /* by code; values[CODE_EMPTY] has only a support */
    uint16_t *codes;       /* by row */
    const double *numbers; /* by row, if the data has exact ones; NAN where a row has none */
};

static inline bool column_is_ordered(const struct column *column)
{
    return column->kind == COLUMN_GRADES || column->kind == COLUMN_NUMBERS;
}

/* True for a heading such as "Zip", "StoreID" or "area_code", whose numbers are no quantities. */
bool column_names_codes(const struct column *column);

/* True if each value is one number. */
bool column_has_single_numbers(const struct column *column);

/* True if the number of each row is known. */
static inline bool column_has_numbers(const struct column *column)
{
    return column->numbers != NULL || column_has_single_numbers(column);
}

/* For such a column, and a row that is not empty. */
static inline double column_number(const struct column *column, uint32_t row)
{
    return column->numbers != NULL ? column->numbers[row] : column->values[column->codes[row]].low;
}

/* Sorts the values into at most `most` groups, and returns how many there are. groups[code] goes from 1, and
 * is 0 for CODE_EMPTY. Ordered values form runs of about equal support; of others, the rarest share the last
 * group. */
uint32_t column_group(const struct column *column, uint32_t most, uint16_t *groups);

#endif
