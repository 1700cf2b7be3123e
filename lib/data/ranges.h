/* Ranges of numbers as people write them, and round numbers to cut at. */
#ifndef MTV_DATA_RANGES_H
#define MTV_DATA_RANGES_H

#include <stdbool.h>

enum { UNIT_CAPACITY = 16 };

struct written_range {
    double low, high;         /* both included; "> 60" goes from just above 60 to infinity */
    bool is_plain;            /* "3" or fimi2bin's "1..5": nothing but numbers */
    char unit[UNIT_CAPACITY]; /* "year" of "1-2 years", or empty. Feet and inches become inches */
};

/* Reads "3", "2nd", "18-29", "$25,000 to $49,999", "> 60", "65+", "Under 5 ft." and 5'8". A number with a
 * leading zero, such as "007", is a code and is refused. */
bool range_parse(const char *text, struct written_range *range);

/* The roundest number that is above `low` and at most `high`: 50 for 47.1 and 53. Needs low < high. */
double roundest_between(double low, double high);

/* The largest of ..., 10, 5, 1, 0.5, 0.1, ... that divides the number. Infinite for 0. */
double round_step(double number);

#endif
