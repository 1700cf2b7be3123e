#include "data/ranges.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { INCHES_PER_FOOT = 12, MOST_DIGITS = 15 };

static const char *const AT_LEAST[] = {">=", "≥", "at least", NULL};
static const char *const AT_MOST[] = {"<=", "≤", "at most", "up to", NULL};
static const char *const ABOVE[] = {">", "over", "above", "more than", "older than", "greater than", NULL};
static const char *const BELOW[] = {"<", "under", "below", "less than", "fewer than", NULL};
static const char *const AND_ABOVE[] = {"+",       "and above", "and over", "and up",   "and older",
                                        "or more", "or above",  "or over",  "or older", NULL};
static const char *const AND_BELOW[] = {"and below", "and under", "or less",    "or fewer",
                                        "or below",  "or under",  "or younger", NULL};
static const char *const TO[] = {"-", "–", "to ", NULL};
static const char *const CURRENCIES[] = {"$", "€", "£", "¥", "₹", NULL};
static const char *const ORDINALS[] = {"st", "nd", "rd", "th", NULL};
static const char *const FEET[] = {"'", "ft.", "ft", "feet", NULL};
static const char *const INCHES[] = {"\"", "in.", "in", NULL};

/* Passes over blanks and then one of the words, if one is there. */
static bool take(const char **text, const char *const *words)
{
    const char *at = *text + strspn(*text, " ");
    for (; *words != NULL; words++) {
        if (strncasecmp(at, *words, strlen(*words)) == 0) {
            *text = at + strlen(*words);
            return true;
        }
    }
    return false;
}

/* A comma parts thousands if exactly three digits follow it, and is else a decimal mark. */
static bool take_digits(const char **text, double *number)
{
    char digits[4 * MOST_DIGITS];
    size_t length = 0;
    const char *at = *text + strspn(*text, " ");
    if (*at == '-')
        digits[length++] = *at++;
    if (at[0] == '0' && is_digit(at[1]))
        return false;
    for (; length + 1 < sizeof digits; at++) {
        const bool is_mark = (*at == '.' || *at == ',') && is_digit(at[1]);
        if (!is_mark && !is_digit(*at))
            break;
        if (*at != ',' || strspn(at + 1, "0123456789") != 3)
            digits[length++] = (char)(*at == ',' ? '.' : *at);
    }
    digits[length] = '\0';
    char *end = NULL;
    *number = strtod(digits, &end);
    if (end == digits || *end != '\0')
        return false;
    *text = at;
    return true;
}

static bool take_amount(const char **text, double *number)
{
    take(text, CURRENCIES);
    if (!take_digits(text, number))
        return false;
    double inches = 0;
    if (take(text, FEET)) {
        if (take_digits(text, &inches))
            take(text, INCHES);
        *number = *number * INCHES_PER_FOOT + inches;
    } else if (tolower((unsigned char)**text) == 'k' && !isalpha((unsigned char)(*text)[1])) {
        *number *= 1000;
        ++*text;
    } else if (**text == '%') {
        ++*text;
    } else if (**text != ' ') {
        take(text, ORDINALS);
    }
    take(text, CURRENCIES);
    return true;
}

/* One word, in lower case and without the s of a plural. */
static void take_unit(const char **text, char *unit)
{
    size_t length = 0;
    *text += strspn(*text, " ");
    for (; length + 1 < UNIT_CAPACITY && isalpha((unsigned char)**text); ++*text)
        unit[length++] = (char)tolower((unsigned char)**text);
    unit[length - (length > 1 && unit[length - 1] == 's')] = '\0';
}

static bool take_open_end(const char **text, struct written_range *range)
{
    if (take(text, AND_ABOVE))
        range->high = INFINITY;
    else if (take(text, AND_BELOW))
        range->low = -INFINITY;
    return isinf(range->high - range->low);
}

static bool parse_plain(const char *text, struct written_range *range)
{
    if (!take_digits(&text, &range->low))
        return false;
    range->high = range->low;
    if (strncmp(text, "..", 2) == 0) {
        text += 2;
        return take_digits(&text, &range->high) && *text == '\0' && range->low <= range->high;
    }
    return *text == '\0';
}

bool range_parse(const char *text, struct written_range *range)
{
    *range = (struct written_range){0};
    range->is_plain = parse_plain(text, range);
    if (range->is_plain)
        return true;
    const int closed = take(&text, AT_LEAST) ? 1 : take(&text, AT_MOST) ? -1 : 0;
    const int side = closed != 0 ? closed : take(&text, ABOVE) ? 1 : take(&text, BELOW) ? -1 : 0;
    double number = 0;
    if (!take_amount(&text, &number))
        return false;
    number = side == closed ? number : nextafter(number, side > 0 ? INFINITY : -INFINITY);
    range->low = side < 0 ? -INFINITY : number;
    range->high = side > 0 ? INFINITY : number;
    if (side == 0 && take(&text, TO) && !take_amount(&text, &range->high))
        return false;
    take_open_end(&text, range);
    if (*text != '\0') {
        take_unit(&text, range->unit);
        take_open_end(&text, range);
    }
    return *text == '\0' && range->low <= range->high;
}

/* The greatest multiple of times × 10^exponent that is at most `number`. A negative power is divided by, so
 * that the result is the double that its decimal digits read back as. */
static double round_down(double number, int times, int exponent)
{
    const double power = pow(10, abs(exponent));
    const double near = times * round((exponent < 0 ? number * power : number / power) / times);
    const double multiple = exponent < 0 ? near / power : near * power;
    if (multiple <= number)
        return multiple;
    return exponent < 0 ? (near - times) / power : (near - times) * power;
}

/* Tries steps from the largest down, until one has a multiple from `low` to `high`. */
static double roundest(double low, double high, double *step)
{
    *step = INFINITY;
    if (low <= 0 && high >= 0)
        return 0;
    const int largest = (int)floor(log10(MAX(fabs(low), fabs(high))));
    for (int exponent = largest; exponent > largest - MOST_DIGITS; exponent--) {
        for (int times = 10; times >= 5; times -= 5) {
            const double multiple = round_down(high, times, exponent);
            *step = times * pow(10, exponent);
            if (multiple >= low)
                return multiple;
        }
    }
    return high;
}

double roundest_between(double low, double high)
{
    double step = 0;
    return roundest(nextafter(low, high), high, &step);
}

double round_step(double number)
{
    double step = 0;
    roundest(number, number, &step);
    return step;
}
