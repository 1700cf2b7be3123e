/* A condition on one column. It holds names and numbers, so it applies to other data with that column too. */
#ifndef MTV_DATA_CONDITION_H
#define MTV_DATA_CONDITION_H

#include "data/columns.h"

enum { MOST_NAMED = 3 }; /* values that a sentence lists */

enum condition_kind {
    CONDITION_VALUES,  /* one of some labels */
    CONDITION_LOWEST,  /* the same, where they are the first of ordered labels */
    CONDITION_MIDDLE,  /* a run of them */
    CONDITION_HIGHEST, /* the last of them */
    CONDITION_RANGE,   /* from <= number < below */
    CONDITION_EMPTY,
    CONDITION_FILLED,
    CONDITION_ABSENT, /* `column` is a plain item */
    CONDITION_PRESENT,
};

/* Owns its texts. */
struct condition {
    enum condition_kind kind;
    char *column;
    char **labels; /* `count` that match, then `other_count`: all the others, if at most MOST_NAMED */
    uint32_t count, other_count;
    double from, below; /* infinite at an open end */
    double only;        /* the one number that the data has in the range; NAN if it has several */
};

static inline bool condition_has_labels(const struct condition *condition)
{
    return condition->kind <= CONDITION_HIGHEST;
}

/* That a row has one of the values whose `chosen[code]` is true. There must be one, and those of an ordered
 * column must be a run. */
struct condition condition_of_values(const struct column *column, const bool *chosen);

/* One of the last four kinds. */
struct condition condition_of_kind(const char *column, enum condition_kind kind);

void condition_free(struct condition *condition);

/* Sets matches[row] to false where the row does not meet the condition. A row with no value meets only
 * CONDITION_EMPTY, and a range of numbers meets only a condition that holds all of it. */
void condition_narrow(const struct condition *condition, const struct columns *columns, bool *matches);

#endif
