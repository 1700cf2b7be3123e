/* Dates and times of day, as programs and people write them. */
#ifndef FIMI2BIN_TEXT_DATE_H
#define FIMI2BIN_TEXT_DATE_H

#include "fimi2bin/text/slice.h"

#include <stdint.h>

/* How three numbers are read, unless the first has four digits. */
enum date_order { DATES_DMY, DATES_MDY, DATES_YMD, DATES_UNKNOWN };
enum date_part { DATE_WEEKDAY, DATE_HOUR, DATE_MONTH, DATE_PARTS };
enum { NO_PART = -1, DAY_SECONDS = 86400, SERIAL_1970 = 25569 /* a spreadsheet's number of that day */ };

struct date {
    int32_t parts[DATE_PARTS]; /* from 0, which is Monday, midnight and January; or NO_PART */
    bool is_swappable;         /* day and month are numbers, with a slash or a dash between them */
};

extern const char *const date_parts[DATE_PARTS];

/* "Mon", "17" or "Mar". */
struct slice date_part_name(enum date_part part, int32_t number);

/* Reads "2026-03-09T17:07:00Z", "9/3/26 5:07 PM", "Mon, 9 Mar 2026", "17:07", "20260309", a spreadsheet's
 * "46090.7", and Unix time in seconds or milliseconds. The hour is the one that is written, whatever the
 * zone. */
bool date_parse(struct slice cell, enum date_order order, struct date *date);

struct calendar_day {
    int32_t year, month, day; /* from 1 */
};

/* The day that is so many days after 1 January 1970, and not before the year 1. */
struct calendar_day calendar_day(int32_t days);

#endif
