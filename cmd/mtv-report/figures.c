#include "mtv-report/figures.h"

#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

PRINTF_LIKE(1, 2) static struct figure figure_of(const char *format, ...)
{
    struct figure figure;
    va_list values;
    va_start(values, format);
    (void)vsnprintf(figure.text, sizeof figure.text, format, values);
    va_end(values);
    return figure;
}

struct figure figure_whole(double number)
{
    if (isnan(number))
        return figure_of("-");
    if (fabs(number) >= 1e18)
        return figure_of("%.3g", number);
    const struct figure digits = figure_of("%.0f", fabs(number));
    struct figure figure = {""};
    char *end = figure.text;
    if (number < -0.5)
        *end++ = '-';
    for (const char *digit = digits.text; *digit != '\0'; digit++) {
        if (digit > digits.text && strlen(digit) % 3 == 0)
            *end++ = ',';
        *end++ = *digit;
    }
    return figure;
}

struct figure figure_amount(double number)
{
    return fabs(number) < 99.95 ? figure_of("%.1f", number) : figure_whole(number);
}

struct figure figure_percent(double share)
{
    const double percent = 100 * share;
    if (isnan(share))
        return figure_of("-");
    if (share == 0 || fabs(percent) >= 99.95)
        return figure_of("%s%%", figure_whole(percent).text);
    if (fabs(percent) < 1e-4)
        return figure_of("<0.0001%%");
    return figure_of(fabs(percent) < 0.995 ? "%#.2g%%" : "%.1f%%", percent);
}

struct figure figure_share(double share)
{
    const double percent = 100 * share;
    const double from_end = fmin(percent, 100 - percent);
    if (isnan(share))
        return figure_of("-");
    if (from_end > 0 && from_end < 0.05)
        return figure_of("%s", percent < 50 ? "<0.1%" : ">99.9%");
    return figure_of("%.*f%%", from_end > 0 && from_end < 4.95, percent);
}

struct figure figure_ratio(double ratio)
{
    if (isnan(ratio))
        return figure_of("-");
    if (ratio == 0)
        return figure_of("never");
    const double factor = ratio > 1 ? ratio : 1 / ratio;
    const char *direction = ratio > 1 ? "more" : "less";
    if (factor < 1.0005)
        return figure_of("the same");
    if (factor >= 1e6)
        return figure_of("far %s", direction);
    if (factor >= 999.5)
        return figure_of("%sx %s", figure_whole(factor).text, direction);
    const int places = factor < 1.005 ? 3 : factor < 1.095 ? 2 : factor < 9.95 ? 1 : 0;
    return figure_of("%.*fx %s", places, factor, direction);
}
