/* A range of an ordered column that is open at one end, such as age>=40. */
#ifndef MTV_RULES_CUT_H
#define MTV_RULES_CUT_H

#include <stdbool.h>

enum comparison { AT_LEAST, BELOW, AT_MOST, ABOVE }; /* rules use the first two, and targets all */

extern const char *const comparison_signs[]; /* ">=" and so on, and then NULL */

struct cut {
    enum comparison comparison;
    double number;
};

/* What is known of a row's number: low == high if it is exact. Both are NAN if the row has none. */
struct bounds {
    double low, high;
};

enum truth { TRUTH_NO, TRUTH_YES, TRUTH_OPEN /* the cut lies within the bounds */ };

/* TRUTH_NO for a row without a number. */
enum truth cut_holds(struct cut cut, struct bounds bounds);

/* Those of the item "column=18-29" or "column=3"; none if the value is a word. */
struct bounds bounds_of_value(const char *item, const char *column);

/* "age>=40"; the caller frees it. */
char *cut_name(const char *column, struct cut cut);

/* Reads ">=40" or "< -0.5". */
bool cut_parse(const char *text, struct cut *cut);

#endif
