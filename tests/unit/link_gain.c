/* The gain of a pair of columns against brute force, and the kernels of mtv-links against their definitions.
 */
#include "base/random.h"
#include "mtv-links/link_kernels.h"
#include "mtv-links/tabulate.h"
#include "support/check.h"

#include <math.h>

enum { ROWS = 600, MOST_SIZE = 7, VARIABLES = 4, SEEDS = 300 };

/* Two variables, and two that both depend on. Code 0 is an empty cell. */
struct sample {
    uint8_t codes[VARIABLES][ROWS];
    uint16_t column_codes[VARIABLES][ROWS];
    struct value values[MOST_SIZE + 1];
    struct column columns[VARIABLES];
    struct variable variables[VARIABLES];
};

/* Of three unordered values every set is one value or its opposite, so the search leaves out no split. */
static void draw_sample(struct sample *sample, struct random *random)
{
    for (uint32_t v = 0; v < VARIABLES; v++) {
        const bool is_ordered = v < 2 && random_below(random, 2) == 0;
        const uint32_t size = 2 + (uint32_t)random_below(random, is_ordered ? MOST_SIZE - 1 : 2);
        sample->columns[v] =
            (struct column){.count = size, .values = sample->values, .codes = sample->column_codes[v]};
        sample->variables[v] = (struct variable){&sample->columns[v],       v,    false,
                                                 {size, is_ordered, false}, NULL, sample->codes[v]};
    }
    const double tie = random_unit(random);
    for (uint32_t row = 0; row < ROWS; row++) {
        uint64_t shared = 0;
        for (uint32_t v = VARIABLES; v-- > 0;) {
            const uint32_t size = sample->columns[v].count;
            const uint64_t value =
                v < 2 && random_unit(random) < tie ? shared % size : random_below(random, size);
            shared += value;
            sample->column_codes[v][row] = sample->codes[v][row] =
                (uint8_t)(random_below(random, 10) == 0 ? 0 : value + 1);
        }
    }
}

struct cells {
    double observed[MOST_SIZE + 1][MOST_SIZE + 1], expected[MOST_SIZE + 1][MOST_SIZE + 1];
    double rows;
};

/* Each row meets every row of its stratum: one gives the first value, and the other the second. */
static struct cells count_cells(const struct sample *sample, uint32_t given)
{
    struct cells cells = {0};
    for (uint32_t row = 0; row < ROWS; row++) {
        double seconds[MOST_SIZE + 1] = {0};
        double stratum = 0;
        if (sample->codes[0][row] == 0 || sample->codes[1][row] == 0)
            continue;
        for (uint32_t other = 0; other < ROWS; other++) {
            bool meets = sample->codes[0][other] != 0 && sample->codes[1][other] != 0;
            for (uint32_t v = 2; v < 2 + given; v++)
                meets = meets && sample->codes[v][other] == sample->codes[v][row];
            seconds[sample->codes[1][other]] += meets;
            stratum += meets;
        }
        for (uint32_t b = 1; b <= MOST_SIZE; b++)
            cells.expected[sample->codes[0][row]][b] += seconds[b] / stratum;
        cells.observed[sample->codes[0][row]][sample->codes[1][row]]++;
        cells.rows++;
    }
    return cells;
}

static uint32_t choice_count(struct axis axis)
{
    return axis.is_ordered || axis.size == 2 ? axis.size - 1 : axis.size;
}

/* The bits that a split saves; with `scales` it is also applied. */
static double try_split(struct cells *cells, const struct axis *axes, const uint32_t *choices, bool scales)
{
    double observed[4] = {0};
    double expected[4] = {0};
    for (uint32_t pass = 0; pass <= scales; pass++) {
        for (uint32_t cell = 0; cell < axes[0].size * axes[1].size; cell++) {
            const uint32_t a = cell / axes[1].size;
            const uint32_t b = cell % axes[1].size;
            const int quarter = 2 * (axes[0].is_ordered ? a <= choices[0] : a == choices[0]) +
                                (axes[1].is_ordered ? b <= choices[1] : b == choices[1]);
            if (pass == 0) {
                observed[quarter] += cells->observed[a + 1][b + 1];
                expected[quarter] += cells->expected[a + 1][b + 1];
            } else if (expected[quarter] > 0) {
                cells->expected[a + 1][b + 1] *= observed[quarter] / expected[quarter];
            }
        }
    }
    double bits = -log2(choice_count(axes[0]) * choice_count(axes[1])) - log2(cells->rows) / 2;
    for (int quarter = 0; quarter < 4; quarter++)
        bits += observed[quarter] > 0 ? observed[quarter] * log2(observed[quarter] / expected[quarter]) : 0;
    return bits;
}

static double gain_by_brute_force(struct cells cells, const struct axis *axes)
{
    double gain = 0;
    for (uint32_t splits = 0; splits < MOST_SPLITS; splits++) {
        uint32_t best[2] = {0, 0};
        for (uint32_t i = 0; i < choice_count(axes[0]) * choice_count(axes[1]); i++) {
            const uint32_t choices[] = {i / choice_count(axes[1]), i % choice_count(axes[1])};
            if (try_split(&cells, axes, choices, false) > try_split(&cells, axes, best, false)) {
                best[0] = choices[0];
                best[1] = choices[1];
            }
        }
        if (try_split(&cells, axes, best, false) <= 0)
            break;
        gain += try_split(&cells, axes, best, true);
    }
    return gain;
}

static void a_pair_gains_what_brute_force_finds_given_none_one_or_two(void)
{
    static struct sample sample;
    static struct cross_table table;
    uint32_t paying = 0;
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        struct random random = random_seeded(seed);
        draw_sample(&sample, &random);
        const struct study study = {.variables = sample.variables, .count = VARIABLES, .row_count = ROWS};
        const uint32_t given = seed % 3;
        tabulate(&study, (const uint32_t[]){0, 1},
                 (struct given){{given > 0 ? 2 : NO_VARIABLE, given > 1 ? 3 : NO_VARIABLE}}, &table);
        const double expected = gain_by_brute_force(count_cells(&sample, given), table.axes);
        check_case("seed %u", (unsigned)seed);
        CHECK_NEAR(table_gain(&table, INFINITY, NULL), expected, 1e-6);
        paying += expected > 0;
    }
    CHECK(paying > SEEDS / 3 && paying < SEEDS);
}

/* Every row lies in one of two blocks, so the split saves one bit a row. */
static void a_set_of_unordered_values_is_found_and_charged_for(void)
{
    static struct cross_table table = {.axes = {{8, false, false}, {2, false, false}}};
    static const bool is_first[] = {true, false, false, true, true, false, true, false};
    for (size_t cell = 0; cell < 16; cell++) {
        table.observed[cell] = is_first[cell / 2] == (cell % 2 == 0) ? 100 : 0;
        table.expected[cell] = 50;
    }
    struct split split;
    CHECK_NEAR(table_gain(&table, INFINITY, &split), 800 - log2(70 * 4) - log2(800) / 2, 1e-9);
    for (size_t i = 0; i < LENGTH(is_first); i++)
        CHECK((split.chosen[0][i] == split.chosen[0][0]) == is_first[i]);
}

static double information_by_rows(const struct sample *sample)
{
    const struct cells cells = count_cells(sample, 0);
    double bits = 0;
    for (uint32_t a = 1; a <= MOST_SIZE; a++) {
        for (uint32_t b = 1; b <= MOST_SIZE; b++)
            bits += cells.observed[a][b] > 0
                        ? cells.observed[a][b] * log2(cells.observed[a][b] / cells.expected[a][b])
                        : 0;
    }
    return bits;
}

static void every_kernel_counts_the_mutual_information(void)
{
    enum { WORDS = ROWS / 64 + 1 };
    static struct sample sample;
    double n_log_n[ROWS + 1] = {0};
    for (uint32_t n = 1; n <= ROWS; n++)
        n_log_n[n] = n * log2(n);
    for (uint32_t seed = 0; seed < SEEDS / 10; seed++) {
        struct random random = random_seeded(seed);
        draw_sample(&sample, &random);
        uint64_t words[2 * MOST_SIZE * WORDS] = {0};
        for (uint32_t i = 0; i < 2 * ROWS; i++) {
            const uint32_t code = sample.codes[i % 2][i / 2];
            if (code > 0)
                words[(i % 2 * MOST_SIZE + code - 1) * WORDS + i / 2 / 64] |= UINT64_C(1) << (i / 2 % 64);
        }
        for (enum simd level = SIMD_PORTABLE; level <= simd_level(); level++) {
            double bits[2];
            SIMD_AT(link_kernels, level)
                ->share_bits(&(struct bitmaps){words, 2, MOST_SIZE, WORDS, n_log_n}, 0, bits);
            CHECK_NEAR(bits[1], information_by_rows(&sample), 1e-8);
        }
    }
}

int main(void)
{
    RUN(a_pair_gains_what_brute_force_finds_given_none_one_or_two);
    RUN(a_set_of_unordered_values_is_found_and_charged_for);
    RUN(every_kernel_counts_the_mutual_information);
    return check_finish();
}
