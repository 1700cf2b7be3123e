#include "data/cuts.h"

#include "base/memory.h"
#include "data/ranges.h"

#include <math.h>

enum {
    SAMPLE_SIZE = 4096, /* numbers that are sorted to place the cuts */
    QUANTILES = 64,
    COMMON_PART = 16,  /* a number that one row in so many has gets a range to itself */
    FEW_NUMBERS = 100, /* so does each of so few, as ages are */
};

int compare_numbers(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* One number from each of SAMPLE_SIZE runs of the rows that have one, sorted. The place in a run varies, in
 * case the rows come in a cycle. */
static uint32_t take_sample(const double *numbers, uint32_t row_count, double *sample)
{
    uint32_t filled = 0;
    for (uint32_t row = 0; row < row_count; row++)
        filled += isnan(numbers[row]) ? 0 : 1;
    const uint32_t run = filled / SAMPLE_SIZE + 1;
    uint32_t count = 0;
    for (uint32_t row = 0, seen = 0, next = 0; row < row_count; row++) {
        if (!isnan(numbers[row]) && seen++ == next) {
            sample[count++] = numbers[row];
            next = count * run + (count * UINT32_C(2654435761) >> 8) % run;
        }
    }
    qsort(sample, count, sizeof *sample, compare_numbers);
    return count;
}

/* Writes where each range but the first starts, in rising order, and returns how many cuts that are. */
static uint32_t place_cuts(const double *sample, uint32_t size, double *cuts)
{
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < size; i++)
        distinct += i == 0 || sample[i] != sample[i - 1];
    const uint32_t common = distinct <= FEW_NUMBERS ? 1 : size / COMMON_PART;
    const uint32_t window = size / QUANTILES + 1;
    uint32_t count = 0;
    /* Each cut is the roundest number of its window. A common number ends a window, and fills the next. */
    for (uint32_t start = 0, end = 0; start + 1 < size; start = end) {
        const bool leaves_common = start + 1 >= common && sample[start + 1 - common] == sample[start];
        bool meets_common = false;
        for (end = start + 1;; end++) {
            meets_common = end + common <= size && sample[end + common - 1] == sample[end];
            if (leaves_common || meets_common || end - start == window || end + 1 == size)
                break;
        }
        if (sample[start] == sample[end] || count + 1 == MOST_RANGES)
            continue;
        cuts[count++] = leaves_common  ? nextafter(sample[start], INFINITY)
                        : meets_common ? sample[end]
                                       : roundest_between(sample[start], sample[end]);
    }
    return count;
}

void cut_numbers(struct column *column, uint32_t row_count)
{
    double *sample = allocate(MIN(row_count, SAMPLE_SIZE), sizeof *sample);
    const uint32_t size = take_sample(column->numbers, row_count, sample);
    double cuts[MOST_RANGES];
    cut_numbers_at(column, row_count, cuts, place_cuts(sample, size, cuts));
    column->count -= size == 0;
    free(sample);
}

void cut_numbers_at(struct column *column, uint32_t row_count, const double *cuts, uint32_t cut_count)
{
    double starts[MOST_RANGES];
    for (uint32_t i = 1; i < MOST_RANGES; i++)
        starts[i] = i <= cut_count ? cuts[i - 1] : NAN;
    column->count = cut_count + 1;
    column->values = allocate(column->count + 1, sizeof *column->values);
    for (uint32_t code = 1; code <= column->count; code++)
        column->values[code] = (struct value){NULL, NO_ITEM, 0, INFINITY, -INFINITY, -INFINITY};
    for (uint32_t row = 0; row < row_count; row++) {
        const double number = column->numbers[row];
        uint32_t at = 0;
        for (uint32_t step = MOST_RANGES / 2; step > 0; step /= 2)
            at += starts[at + step] <= number ? step : 0;
        column->codes[row] = (uint16_t)(isnan(number) ? CODE_EMPTY : at + 1);
        struct value *value = &column->values[column->codes[row]];
        value->support++;
        value->low = MIN(value->low, number);
        value->high = MAX(value->high, number);
    }
    for (uint32_t code = 2; code <= column->count; code++)
        column->values[code].from = roundest_between(column->values[code - 1].high, column->values[code].low);
}
