#include "data/column.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

bool column_names_codes(const struct column *column)
{
    static const char *const endings[] = {"zip", "zipcode", "postcode", "code",
                                          "id",  "class",   "type",     "category"};
    const char *name = column->name;
    const size_t length = strlen(name);
    for (size_t i = 0; i < LENGTH(endings); i++) {
        const size_t at = length - MIN(length, strlen(endings[i]));
        const unsigned char before = at > 0 ? (unsigned char)name[at - 1] : ' ';
        if (strcasecmp(name + at, endings[i]) == 0 &&
            (!isalpha(before) || (islower(before) && isupper((unsigned char)name[at]))))
            return true;
    }
    return false;
}

bool column_has_single_numbers(const struct column *column)
{
    bool has = column->kind == COLUMN_NUMBERS;
    for (uint32_t code = 1; code <= column->count; code++)
        has = has && column->values[code].low == column->values[code].high;
    return has;
}

uint32_t column_group(const struct column *column, uint32_t most, uint16_t *groups)
{
    uint64_t left = 0;
    for (uint32_t code = 1; code <= column->count; code++)
        left += column->values[code].support;
    uint32_t count = 0;
    uint64_t rows = 0; /* in the last group */
    groups[CODE_EMPTY] = 0;
    for (uint32_t code = 1; code <= column->count; code++) {
        const uint64_t support = column->values[code].support;
        /* A run takes its share of the rows that are left, so one common value does not use up the groups. */
        const bool is_full = count == 0 || !column_is_ordered(column) ||
                             column->count - code < most - count ||
                             (rows + support / 2) * (most - count + 1) >= left;
        if (is_full && count < most) {
            left -= rows;
            rows = 0;
            count++;
        }
        rows += support;
        groups[code] = (uint16_t)count;
    }
    return count;
}
