#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool append_digit(uint64_t *number, char digit)
{
    return !__builtin_mul_overflow(*number, 10U, number) &&
           !__builtin_add_overflow(*number, (uint64_t)(digit - '0'), number);
}

bool parse_count(const char *text, uint64_t *count)
{
    uint64_t value = 0;
    const char *at = text;
    for (; is_digit(*at); at++) {
        if (!append_digit(&value, *at))
            return false;
    }
    if (at == text || *at != '\0')
        return false;
    *count = value;
    return true;
}

bool parse_real(const char *text, double *real)
{
    if (text[0] == '\0' || text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    char *end = NULL;
    const double value = strtod(text, &end);
    if (*end != '\0' || !isfinite(value))
        return false;
    *real = value;
    return true;
}

bool parse_share(const char *text, struct share *share)
{
    uint64_t numerator = 0;
    uint64_t denominator = 1;
    uint64_t places = 0; /* further powers of ten in the denominator */
    bool has_point = false;
    bool has_digit = false;
    const char *at = text;
    for (; is_digit(*at) || (*at == '.' && !has_point); at++) {
        if (*at == '.')
            has_point = true;
        else if (!append_digit(&numerator, *at) || (has_point && !append_digit(&denominator, '0')))
            return false;
        else
            has_digit = true;
    }
    if (strcmp(at, "%") == 0)
        places = 2;
    else if (*at != '\0' && !((at[0] == 'e' || at[0] == 'E') && at[1] == '-' && parse_count(at + 2, &places)))
        return false;
    for (uint64_t place = 0; place < places; place++) {
        if (!append_digit(&denominator, '0'))
            return false;
    }
    const bool is_count = !has_point && *at == '\0';
    *share = (struct share){numerator, is_count ? 0 : denominator};
    return has_digit && (is_count || numerator <= denominator);
}

uint64_t share_of(struct share share, uint64_t rows)
{
    if (share.denominator == 0)
        return share.numerator;
    /* numerator * rows may pass 64 bits, so take the numerator's decimal places from the last. */
    uint64_t whole = 0;
    bool has_rest = false;
    for (; share.denominator > 1; share.denominator /= 10, share.numerator /= 10) {
        whole += share.numerator % 10 * rows;
        has_rest = has_rest || whole % 10 != 0;
        whole /= 10;
    }
    return share.numerator * rows + whole + has_rest;
}
