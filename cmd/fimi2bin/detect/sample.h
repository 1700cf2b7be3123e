/* The first records of a file, and the figures that detection judges them by. */
#ifndef FIMI2BIN_DETECT_SAMPLE_H
#define FIMI2BIN_DETECT_SAMPLE_H

#include "base/memory.h"
#include "fimi2bin/detect/shares.h"
#include "fimi2bin/recipe.h"
#include "fimi2bin/text/cell.h"
#include "fimi2bin/text/heading.h"

/* One distinct text among the cells. */
struct value {
    struct slice text; /* NUL-terminated */
    uint32_t number, count;
    enum cell_kind kind;
    enum truth truth;
    struct slice stem; /* "Item" of "Item12"; with no text if no number ends the value */
    uint64_t serial;   /* that number */
    size_t length;     /* without the ".0" of a whole number */
};

struct sample_row {
    const struct value **cells;
    uint32_t width, used_width; /* with and without the empty cells at its end */
    uint32_t filled;            /* cells that are not empty */
    uint64_t line_number;
    bool follows_gap; /* an empty line is above it */
    bool starts_quoted;
};

/* Empty records, remarks, totals and lines that cannot be split are left out. */
struct sample {
    struct items *texts; /* numbers the values; the empty one is 0 */
    struct value **values;
    struct sample_row *rows;
    uint32_t value_count, row_count;
    size_t cell_count, value_capacity, row_capacity;
    uint32_t fault_count; /* lines that could not be split */
};

struct sample sample_take(struct text preview, const struct dialect *dialect, const char *missing_words,
                          size_t cells);
void sample_free(struct sample *sample);

/* A row has empty cells beyond its width. */
const struct value *cell_of(const struct sample_row *row, uint32_t column);

static inline bool is_filled(const struct value *value)
{
    return value->kind > CELL_MISSING;
}

/* By how much the serial number of one value exceeds that of another with the same stem, or 0. */
uint64_t serial_rise(const struct value *from, const struct value *to);

/* One column. All figures but `kinds` are of its filled cells. */
struct profile {
    const struct value *first;
    uint32_t filled, distinct;
    uint32_t singles;         /* values that it has once */
    uint32_t uniques;         /* of those, values that no other column has */
    size_t shortest, longest; /* bytes */
    uint32_t runs;            /* of equal values */
    uint32_t kinds[CELL_KINDS], truths[TRUTHS];
    uint32_t numbers, years; /* cells */
    uint32_t dialled;        /* numbers such as 01067 and +4930901820, which no quantity is written like */
    uint32_t distinct_words; /* values that are not numbers */
    uint32_t rises, steps;   /* serial numbers above the one before, and by exactly 1 */
    bool has_repeats, has_dates, has_addresses /* postcodes or phone numbers */, counts_rows;
    bool is_key_shaped;      /* integers or codes */
    bool has_serial_numbers; /* those, all of one length, and no years */
    bool is_grouped;         /* equal values stand together, as the lines of an order mostly do */

    enum meaning meaning; /* this and the rest go by its heading */
    bool may_be_id, is_id;
    bool is_ticked; /* it only ever echoes its heading */
};

/* The rows of a sample below its titles and header. */
struct body {
    const struct sample *sample;
    const struct sample_row *rows;
    uint32_t row_count;
    uint32_t usual_width, widest; /* the latter without empty cells at the end */
    uint32_t odd_rows;            /* of another width than the usual one */
    bool is_rectangular;          /* but for a few such */
    struct profile *profiles;
    uint32_t profile_count; /* of very ragged rows, only the first columns */
};

struct body body_of(const struct sample *sample, uint32_t first); /* free(body.profiles) */

void body_take_headings(struct body *body, const struct recipe *recipe);

/* A column beyond the profiled ones is empty. */
const struct profile *profile_of(const struct body *body, uint32_t column);

/* The parts of a column's filled cells, or with NO_COLUMN of all cells, as the rows of a sample. */
struct sample sample_split(const struct body *body, uint32_t column, char separator);

/* How many different rows there are, by these columns alone; NULL means the first `count`. */
uint32_t count_combinations(const struct body *body, const uint32_t *columns, uint32_t count);

/* How filled cells lie. */
struct pattern {
    size_t cells;
    size_t recurring;        /* cells whose value is in another cell too */
    size_t wandering;        /* cells whose value is in another column too */
    size_t leading;          /* cells whose value is in the first column and in another */
    size_t repeats;          /* cells whose value is further left in their row */
    uint32_t lone_values;    /* that are the only cell of some row */
    uint32_t repeating_rows; /* that have such a cell */
    uint32_t holed_rows;     /* with a missing cell left of a filled one */
    uint32_t padded_rows;    /* whose last cell is missing */
    uint32_t rising_rows;    /* of integers in rising order */
    bool has_own_column;     /* some column's values recur, and are in no other */
    bool has_own_kinds;      /* one column has numbers and another words, or one has measurements */
    bool is_uneven; /* one full column has a few values and another very many, as ratings beside times */
};

/* Of the columns from `first` to before `end` that have no role yet; `recipe` may be NULL. */
struct pattern pattern_of(const struct body *body, const struct recipe *recipe, uint32_t first, uint32_t end);

#endif
