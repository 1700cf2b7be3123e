#include "mtv-links/profile.h"

#include "data/ranges.h"
#include "text/condition_fields.h"
#include "text/fields.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { PROFILE_BARS = 12 };

void write_group(struct output *output, const struct variable *variable, const uint16_t *groups,
                 uint32_t group)
{
    struct condition condition = group_condition(variable, groups, group);
    write_condition(output, &condition);
    condition_free(&condition);
}

/* Without the error of the product: 3 times 0.1 is a little more than 0.3. */
static double multiple(double count, double step)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.15g", count * step);
    return strtod(digits, NULL);
}

/* Ranges of one round width. The outer two are open, and hold the few rows that lie far out. */
static void write_histogram(struct output *output, const struct column *column, uint32_t row_count)
{
    const double low = column->values[2].low;
    const double span = column->values[column->count].low - low;
    const double step = roundest_between(span / (PROFILE_BARS - 1), 2 * span / (PROFILE_BARS - 1));
    const double slack = 1e-9; /* of a step: 0.3 / 0.1 is a little less than 3 */
    const double first = floor(low / step + slack);
    const uint32_t last = (uint32_t)fmin(floor((low + span) / step + slack) - first, PROFILE_BARS - 1);
    uint32_t supports[PROFILE_BARS] = {0};
    for (uint32_t row = 0; row < row_count; row++) {
        if (column->codes[row] != CODE_EMPTY)
            supports[(uint32_t)fmin(fmax(floor(column_number(column, row) / step + slack) - first, 0),
                                    last)]++;
    }
    struct condition range = condition_of_kind(column->name, CONDITION_RANGE);
    for (uint32_t bar = 0; bar <= last; bar++) {
        range.from = bar == 0 ? -INFINITY : multiple(first + bar, step);
        range.below = bar == last ? INFINITY : multiple(first + bar + 1, step);
        output_format(output, "#value\t%" PRIu32, supports[bar]);
        write_condition(output, &range);
    }
    condition_free(&range);
}

void write_profile(struct output *output, const struct column *column, uint32_t row_count)
{
    output_string(output, "#column\t");
    write_name(output, column->name);
    output_format(output, "\t%" PRIu32 "\t%" PRIu32 "\n", column->values[CODE_EMPTY].support, column->count);
    if (column->kind == COLUMN_NUMBERS && column->count > PROFILE_BARS && column_has_numbers(column)) {
        write_histogram(output, column, row_count);
        return;
    }
    uint16_t *groups = allocate(column->count + 1, sizeof *groups);
    const uint32_t count = column_group(column, PROFILE_BARS + !column_is_ordered(column), groups);
    uint32_t supports[PROFILE_BARS + 2] = {0};
    for (uint32_t code = 1; code <= column->count; code++)
        supports[groups[code]] += column->values[code].support;
    for (uint32_t group = 1; group <= MIN(count, PROFILE_BARS); group++) {
        if (supports[group] == 0)
            continue;
        output_format(output, "#value\t%" PRIu32, supports[group]);
        write_group(output, &(struct variable){.column = column}, groups, group);
    }
    free(groups);
}
