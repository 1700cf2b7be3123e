#include "text/list/stated.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_MOST = 64 /* bytes */, PERCENT = 100 };

/* Half a unit of the last digit of a number that parse_real accepts. */
static double rounding_of(const char *text)
{
    const char *point = strchr(text, '.');
    const char *exponent = strpbrk(text, "eE");
    const size_t places = point != NULL ? strspn(point + 1, "0123456789") : 0;
    return 0.5 * pow(10, (exponent != NULL ? strtod(exponent + 1, NULL) : 0) - (double)places);
}

static struct stated from_percentage(struct stated stated)
{
    return (struct stated){STATED_FREQUENCY, stated.value / PERCENT, stated.rounding / PERCENT};
}

/* `text` is trimmed, and not empty. */
static bool parse_frequency(char *text, size_t length, struct stated *stated)
{
    const bool is_percentage = text[length - 1] == '%';
    text[strcspn(text, is_percentage ? " %" : "")] = '\0';
    char *comma = strchr(text, ',');
    if (comma != NULL)
        *comma = '.';
    double value = 0;
    if (!parse_real(text, &value))
        return false;
    *stated = (struct stated){STATED_FREQUENCY, value, rounding_of(text)};
    if (is_percentage)
        *stated = from_percentage(*stated);
    else if (comma != NULL && value >= 1 && strlen(comma + 1) == 3)
        stated->kind = STATED_UNCLEAR; /* the comma may group thousands */
    return true;
}

static bool parse_support(const char *text, struct stated *stated)
{
    uint64_t support = 0;
    if (!parse_count(text, &support))
        return false;
    *stated = (struct stated){STATED_SUPPORT, (double)support, 0};
    if (support > (uint64_t)COUNT_LIMIT) /* rounding must not bring it back to the limit */
        stated->value = fmax(stated->value, COUNT_LIMIT + 2);
    return true;
}

bool stated_parse(const char *text, struct stated *stated)
{
    if (parse_support(text, stated))
        return true;
    text += strspn(text, " ");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == ','))
        length--;
    if (length >= NUMBER_MOST)
        return false;
    char trimmed[NUMBER_MOST] = "";
    memcpy(trimmed, text, length);
    if (length > 0 && strcmp(trimmed, "NA") != 0)
        return parse_support(trimmed, stated) || parse_frequency(trimmed, length, stated);
    *stated = (struct stated){STATED_NOTHING, 0, 0};
    return true;
}

struct stated stated_as_frequency(struct stated stated)
{
    if (stated.kind == STATED_SUPPORT)
        stated.kind = STATED_FREQUENCY;
    return stated;
}

struct stated stated_in_brackets(struct stated stated, enum bracket_scale *scale)
{
    if (stated.kind == STATED_SUPPORT && stated.value > PERCENT)
        *scale = BRACKETS_COUNTS;
    else if (stated.kind == STATED_FREQUENCY && stated.value > 1)
        *scale = BRACKETS_PERCENTAGES;

    if (*scale == BRACKETS_PERCENTAGES)
        return from_percentage(stated);
    if (*scale == BRACKETS_UNKNOWN || stated.kind != STATED_SUPPORT)
        stated.kind = STATED_UNCLEAR;
    return stated;
}

bool stated_seems_rounded(struct stated stated)
{
    return stated.kind == STATED_FREQUENCY && stated.rounding > 0 && stated.rounding < 1e-3;
}

bool stated_frequency(struct stated stated, uint64_t rows, double *frequency, struct error *error)
{
    if (stated.kind == STATED_NOTHING)
        return FAIL(error, "the itemset has no frequency; put one after a tab, or give the data with -d");
    if (stated.kind == STATED_UNCLEAR)
        return FAIL(error,
                    "cannot tell whether the itemset has a count, a fraction or a percentage beside it; "
                    "put a frequency after a tab, or give the data with -d");
    if (stated.kind == STATED_FREQUENCY) {
        if (stated.value < 0 || stated.value > 1)
            return FAIL(error, "the frequency %.10g is not between 0 and 1", stated.value);
        *frequency = stated.value;
        return true;
    }
    if (rows == 0 && stated.value > 0)
        return FAIL(error,
                    "the support %.0f needs one '#rows' line in the list; add that, write a frequency with a "
                    "decimal point, or give the data with -d",
                    stated.value);
    if (stated.value > (double)rows)
        return FAIL(error, "the support %.0f is more than the list's %" PRIu64 " rows", stated.value, rows);
    *frequency = rows == 0 ? 0 : stated.value / (double)rows;
    return true;
}
