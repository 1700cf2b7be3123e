#include "fimi2bin/text/date.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

enum { DAYS_TO_1970 = 719162 /* from the year 1, which starts on a Monday */, CENTURY_TURN = 69 };

const char *const date_parts[DATE_PARTS] = {"weekday", "hour", "month"};
static const char *const weekday_names[7] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                             "Friday", "Saturday", "Sunday"};
static const char *const month_names[12] = {"January",   "February", "March",    "April",
                                            "May",       "June",     "July",     "August",
                                            "September", "October",  "November", "December"};

struct slice date_part_name(enum date_part part, int32_t number)
{
    static const char hours[] = " 0 1 2 3 4 5 6 7 8 91011121314151617181920212223";
    return part == DATE_HOUR ? slice_trim((struct slice){&hours[2 * (size_t)number], 2})
                             : (struct slice){(part == DATE_MONTH ? month_names : weekday_names)[number], 3};
}

/* The days from the start of the year 1 to the first of a month, which may be the 13th. */
static int32_t days_before(int32_t year, int32_t month)
{
    static const int32_t starts[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const int32_t leap_end = year - (month <= 2);
    return 365 * (year - 1) + leap_end / 4 - leap_end / 100 + leap_end / 400 + starts[month - 1];
}

struct calendar_day calendar_day(int32_t days)
{
    days += DAYS_TO_1970;
    struct calendar_day it = {days / 366 + 1, 12, 0};
    while (days_before(it.year + 1, 1) <= days)
        it.year++;
    while (days_before(it.year, it.month) > days)
        it.month--;
    it.day = days - days_before(it.year, it.month) + 1;
    return it;
}

/* What the pieces of a cell have said so far. */
struct pieces {
    struct slice numbers[3];
    uint32_t count;
    int32_t month, hour; /* by its name, from 0; or NO_PART */
    bool has_weekday;
};

static int32_t number_of(const char *digits, size_t length)
{
    return (int32_t)slice_count((struct slice){digits, length});
}

/* A name may be cut down to three letters. */
static int32_t find_name(struct slice word, const char *const *names, int32_t count)
{
    while (--count >= 0 && (word.length < 3 || strncasecmp(word.text, names[count], word.length) != 0))
        continue;
    return count;
}

static bool take_word(struct pieces *it, struct slice word)
{
    const int32_t month = find_name(word, month_names, LENGTH(month_names));
    const bool is_weekday = find_name(word, weekday_names, LENGTH(weekday_names)) != NO_PART;
    const bool is_half = it->hour != NO_PART && slice_is_listed(word, "am,pm");
    const bool is_zone = it->hour != NO_PART && it->count > 0 && isupper((uint8_t)word.text[word.length - 1]);
    it->hour = is_half && it->hour <= 12 ? it->hour % 12 + 12 * slice_is(word, "pm") : it->hour;
    it->has_weekday = it->has_weekday || is_weekday;
    if (month == NO_PART || it->month != NO_PART)
        return is_weekday || is_half || is_zone ||
               (it->count > 0 && slice_is_listed(word, "T,at,st,nd,rd,th"));
    it->month = month;
    return true;
}

/* Returns the length of the piece at the start of `rest`, or 0 if no date has such a piece. */
static size_t take_piece(struct pieces *it, struct slice rest)
{
    const size_t digits = slice_digits(rest);
    if (digits > 0 && digits <= 2 && it->hour == NO_PART && slice_starts(slice_from(rest, digits), ":")) {
        it->hour = number_of(rest.text, digits);
        return slice_digits(slice_from(rest, digits + 1)) == 2 ? slice_span(rest, "0123456789:.") : 0;
    }
    if (digits > 0 && digits <= 4 && it->count < LENGTH(it->numbers)) {
        it->numbers[it->count++] = (struct slice){rest.text, digits};
        return digits;
    }
    struct slice word = {rest.text, 0};
    while (word.length < rest.length && isalpha((uint8_t)rest.text[word.length]))
        word.length++;
    if (word.length > 0)
        return take_word(it, word) ? word.length : 0;
    if (it->hour != NO_PART && it->count > 0 && is_one_of(rest.text[0], "+-")) /* the zone's offset */
        return 1 + slice_span(slice_from(rest, 1), "0123456789:");
    return slice_starts(rest, "\u202f") ? strlen("\u202f") : is_one_of(rest.text[0], " ,-/.");
}

static bool set_day(struct date *date, struct calendar_day it)
{
    if (it.year < 1 || it.month < 1 || it.month > 12 || it.day < 1 ||
        it.day > days_before(it.year, it.month + 1) - days_before(it.year, it.month))
        return false;
    date->parts[DATE_WEEKDAY] = (days_before(it.year, it.month) + it.day - 1) % 7;
    date->parts[DATE_MONTH] = it.month - 1;
    return date->parts[DATE_HOUR] < 24;
}

/* Five digits count days as a spreadsheet does, eight are a year, month and day, and more are Unix time. */
static bool parse_digits(struct slice cell, struct date *date)
{
    const char *text = cell.text;
    const size_t digits = slice_digits(cell);
    char plain[sizeof "46083.333356481481"] = "";
    double days = 0;
    memcpy(plain, text, MIN(cell.length, sizeof plain - 1));
    if (digits == strlen("20260309"))
        return set_day(
            date, (struct calendar_day){number_of(text, 4), number_of(text + 4, 2), number_of(text + 6, 2)});
    if ((digits != 5 && digits != 10 && digits != 13) || !parse_real(plain, &days))
        return false;
    const int64_t seconds = digits == 5 ? llround((days - SERIAL_1970) * DAY_SECONDS)
                                        : (int64_t)(digits == 10 ? days : days / 1000);
    date->parts[DATE_HOUR] = (int32_t)(seconds % DAY_SECONDS / 3600);
    return seconds >= 0 && set_day(date, calendar_day((int32_t)(seconds / DAY_SECONDS)));
}

bool date_parse(struct slice cell, enum date_order order, struct date *date)
{
    *date = (struct date){{NO_PART, NO_PART, NO_PART}, false};
    if (slice_digits(cell) > 4 && slice_span(cell, "0123456789.") == cell.length)
        return parse_digits(cell, date);
    struct pieces it = {.month = NO_PART, .hour = NO_PART};
    for (size_t length = 0; cell.length > 0; cell = slice_from(cell, length)) {
        if ((length = take_piece(&it, cell)) == 0)
            return false;
    }
    date->parts[DATE_HOUR] = it.hour;
    const struct slice *numbers = it.numbers;
    const bool is_named = it.month != NO_PART;
    if (it.count + is_named != LENGTH(it.numbers))
        return it.count == 0 && !is_named && !it.has_weekday && it.hour != NO_PART && it.hour < 24;
    if (!is_named && (numbers[1].text[-1] != numbers[2].text[-1] || numbers[1].text[-1] == ' '))
        return false;
    order = numbers[0].length == 4 ? DATES_YMD : is_named && order == DATES_MDY ? DATES_DMY : order;
    date->is_swappable = !is_named && order != DATES_YMD && numbers[1].text[-1] != '.';
    const struct slice year = numbers[order == DATES_YMD ? 0 : it.count - 1];
    const struct slice day = numbers[order == DATES_YMD ? it.count - 1 : order == DATES_MDY];
    const struct slice month = numbers[order != DATES_MDY];
    struct calendar_day found = {number_of(year.text, year.length),
                                 is_named ? it.month + 1 : number_of(month.text, month.length),
                                 number_of(day.text, day.length)};
    found.year += year.length == 4 ? 0 : found.year < CENTURY_TURN ? 2000 : 1900;
    return year.length % 2 == 0 && set_day(date, found);
}
