#include "mtv-links/outcome.h"

#include <math.h>

enum { MOST_STEPS = 8, LEAST_STEPS = 4, ROWS_PER_STEP = 60 };

#define Z_95 1.96
#define Z_STEP 2.5 /* standard errors; of several level steps, chance seldom moves one so far */

/* Moves the number of that rank to its place, with no larger one before it and no smaller one after it. */
static double select_rank(double *numbers, int64_t count, int64_t rank)
{
    for (int64_t low = 0, high = count - 1; low < high;) {
        const double pivot = numbers[rank];
        int64_t i = low;
        int64_t j = high;
        while (i <= j) {
            while (numbers[i] < pivot)
                i++;
            while (pivot < numbers[j])
                j--;
            if (i <= j) {
                const double moved = numbers[i];
                numbers[i++] = numbers[j];
                numbers[j--] = moved;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return numbers[rank];
}

/* The numbers below the true median are binomial, which gives the ranks that bound it. */
static void find_median(double *numbers, struct figures *figures)
{
    const int64_t count = (int64_t)figures->count.rows;
    const int64_t margin = (int64_t)MAX(0, ((double)count - Z_95 * sqrt((double)count)) / 2 - 1);
    figures->high = select_rank(numbers, count, count - 1 - margin);
    figures->low = select_rank(numbers, count - margin, margin);
    double *between = numbers + margin;
    const int64_t left = count - 2 * margin;
    figures->median =
        select_rank(between, left, (left - 1) / 2) / 2 + select_rank(between, left, left / 2) / 2;
}

static inline uint32_t group_of(struct grouping grouping, struct clause outcome, uint32_t row)
{
    const bool counts =
        clause_side(grouping.within, row) == SIDE_CHOSEN && clause_side(outcome, row) != SIDE_NONE;
    return counts ? grouping.groups[grouping.column->codes[row]] : 0;
}

void measure_outcome(struct clause outcome, bool has_medians, struct grouping grouping, uint32_t row_count,
                     struct figures *figures)
{
    uint32_t(*counts)[SIDE_COUNT] = allocate(grouping.count + 1, sizeof *counts);
    uint32_t *ends = allocate(grouping.count + 1, sizeof *ends);
    for (uint32_t row = 0; row < row_count; row++)
        counts[group_of(grouping, outcome, row)][clause_side(outcome, row)]++;
    for (uint32_t group = 0, start = 0; group <= grouping.count; group++) {
        const uint32_t rows = counts[group][SIDE_CHOSEN] + counts[group][SIDE_OTHER];
        figures[group] = (struct figures){{rows, counts[group][SIDE_CHOSEN]}, NAN, NAN, NAN};
        ends[group] = start;
        start += group > 0 ? rows : 0;
    }
    double *numbers = allocate_aligned(has_medians ? row_count : 0, sizeof *numbers);
    for (uint32_t row = 0; has_medians && row < row_count; row++) {
        const uint32_t group = group_of(grouping, outcome, row);
        if (group > 0)
            numbers[ends[group]++] = column_number(outcome.variable->column, row);
    }
    for (uint32_t group = 1; has_medians && group <= grouping.count; group++) {
        if (figures[group].count.rows > 0)
            find_median(numbers + ends[group - 1], &figures[group]);
    }
    free(numbers);
    free(ends);
    free(counts);
}

/* The mean rank of a column in some rows, from 0 to 1. */
struct level {
    double rows, mean, variance; /* the last is that of the mean */
};

static struct level level_of(const uint32_t *counts, const struct column *column)
{
    struct level level = {0};
    double below = 0;
    for (uint32_t code = 1; code <= column->count; code++) {
        const double rank = below + column->values[code].support / 2.0;
        below += column->values[code].support;
        level.rows += counts[code];
        level.mean += counts[code] * rank;
        level.variance += counts[code] * rank * rank;
    }
    const double rows = MAX(level.rows, 1);
    const double mean = level.mean / rows / below;
    return (struct level){level.rows, mean,
                          MAX(0, level.variance / rows / below / below - mean * mean) / rows};
}

enum trend trend_along(const struct column *along, const struct column *outcome, uint32_t row_count)
{
    if (!column_is_ordered(along) || !column_is_ordered(outcome))
        return TREND_NONE;
    uint16_t steps[MOST_RANGES + 1];
    const uint32_t count =
        column_group(along, MIN(MOST_STEPS, MAX(LEAST_STEPS, row_count / ROWS_PER_STEP)), steps);
    uint32_t counts[MOST_STEPS + 1][MOST_RANGES + 1] = {{0}};
    for (uint32_t row = 0; row < row_count; row++)
        counts[steps[along->codes[row]]][outcome->codes[row]]++;
    struct level levels[MOST_STEPS];
    uint32_t used = 0;
    bool goes_up = false;
    bool goes_down = false;
    for (uint32_t step = 1; step <= count; step++) {
        levels[used] = level_of(counts[step], outcome);
        for (uint32_t i = 0; i < used && levels[used].rows > 0; i++) {
            const double rise = levels[used].mean - levels[i].mean;
            const double error = Z_STEP * sqrt(levels[used].variance + levels[i].variance);
            goes_up = goes_up || rise > error;
            goes_down = goes_down || rise < -error;
        }
        used += levels[used].rows > 0;
    }
    return goes_up == goes_down ? TREND_NONE : goes_up ? TREND_RISES : TREND_FALLS;
}
