/* Written ranges, round numbers, and the cuts of a column of numbers. */
#include "base/memory.h"
#include "base/random.h"
#include "data/cuts.h"
#include "data/ranges.h"
#include "support/check.h"

#include <math.h>

static void ranges_are_read_as_people_write_them(void)
{
    const struct {
        const char *text;
        double low, high;
    } cases[] = {
        {"3", 3, 3},
        {"-2.5..7", -2.5, 7},
        {"18-29", 18, 29},
        {"$25,000 to $49,999", 25000, 49999},
        {"$0 - $24,999", 0, 24999},
        {"50k-100k", 50000, 100000},
        {"> 60", nextafter(60, 61), INFINITY},
        {"<= 5", -INFINITY, 5},
        {"65+", 65, INFINITY},
        {"10 years or more", 10, INFINITY},
        {"Less than 1 year", -INFINITY, nextafter(1, 0)},
        {"Under 5 ft.", -INFINITY, nextafter(60, 0)},
        {"5'8\"", 68, 68},
        {"6'6\" and above", 78, INFINITY},
        {"2nd", 2, 2},
        {"1,5", 1.5, 1.5},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        struct written_range range;
        check_case("%s", cases[i].text);
        CHECK(range_parse(cases[i].text, &range) && range.low == cases[i].low && range.high == cases[i].high);
    }
}

static void codes_dates_and_words_are_no_ranges(void)
{
    static const char *const cases[] = {"",      "007", "2019-03", "2019-11-20", "A1", "12 Main Street",
                                        "1.2.3", "-"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        struct written_range range;
        check_case("%s", cases[i]);
        CHECK(!range_parse(cases[i], &range));
    }
}

static void cuts_fall_on_the_roundest_number(void)
{
    CHECK(roundest_between(47.1, 53) == 50);
    CHECK(roundest_between(50, 53) == 53);
    CHECK(roundest_between(0.28, 0.29) == 0.29);
    CHECK(roundest_between(-7, 2) == 0);
    CHECK(roundest_between(-27, -12) == -20);
    CHECK(roundest_between(1210, 1730) == 1500);
    CHECK(round_step(2500) == 500 && round_step(40) == 10 && round_step(41) == 1);
}

static double draw_number(struct random *random, uint64_t shape)
{
    const double unit = random_unit(random);
    if (random_below(random, 10) == 0)
        return NAN;
    if (shape == 0)
        return floor(unit * 63) + 18;
    return shape == 1 && random_below(random, 3) == 0 ? 0 : exp(9 * unit) - 40;
}

static void check_ranges(const struct column *column, uint32_t rows, uint64_t shape)
{
    for (uint32_t row = 0; row < rows; row++) {
        const double number = column->numbers[row];
        const uint32_t code = column->codes[row];
        if (!CHECK(isnan(number) ? code == CODE_EMPTY : code >= 1 && code <= column->count) || isnan(number))
            continue;
        const struct value *value = &column->values[code];
        CHECK(value->from <= value->low && value->low <= number && number <= value->high);
        CHECK(code == column->count || value->high < value[1].from);
        CHECK((shape != 0 && number != 0) || rows < 100 || value->low == value->high);
    }
    for (uint32_t code = 1; code <= column->count; code++)
        CHECK(column->values[code].support > 0 &&
              (shape != 2 || column->values[code].support <= 3 + rows / 16));
}

static void each_number_lies_in_its_range_and_common_ones_stand_alone(void)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        struct random random = random_seeded(seed);
        const uint32_t rows = (uint32_t)exp(9.5 * random_unit(&random));
        double *numbers = allocate(rows, sizeof *numbers);
        for (uint32_t row = 0; row < rows; row++)
            numbers[row] = draw_number(&random, seed % 3);
        struct column column = {.numbers = numbers, .codes = allocate(rows, sizeof *column.codes)};
        cut_numbers(&column, rows);
        check_case("seed %d", (int)seed);
        check_ranges(&column, rows, seed % 3);
        free(column.codes);
        free(column.values);
        free(numbers);
    }
}

int main(void)
{
    RUN(ranges_are_read_as_people_write_them);
    RUN(codes_dates_and_words_are_no_ranges);
    RUN(cuts_fall_on_the_roundest_number);
    RUN(each_number_lies_in_its_range_and_common_ones_stand_alone);
    return check_finish();
}
