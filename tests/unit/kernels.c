/* Every variant of the kernels that this processor has, over all lengths around a vector and all alignments.
 */
#include "base/memory.h"
#include "base/random.h"
#include "data/count_kernels.h"
#include "model/fit/chain_kernels.h"
#include "model/fit/matrix_kernels.h"
#include "search/greedy/merit_kernels.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

enum { LONGEST = 4 * LANES + 3, ROOM = LONGEST + 2 * LANES, COLUMNS = 5, BLOCKS = 9 };

typedef void kernel_check(enum simd variant, size_t length, size_t offset, struct random *random);

static void sweep(kernel_check *check)
{
    for (enum simd variant = SIMD_PORTABLE; variant <= simd_level(); variant++) {
        for (size_t length = 1; length <= LONGEST; length++) {
            for (size_t offset = 0; offset < LANES; offset++) {
                struct random random = random_seeded(length * LANES + offset);
                check_case("variant %d, length %zu, offset %zu", (int)variant, length, offset);
                check(variant, length, offset, &random);
            }
        }
    }
}

static bool are_same(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i])
            return false;
    }
    return true;
}

static bool has_row(const struct bit_block *column, uint32_t row)
{
    return (column[row / BLOCK_ROWS].words[row % BLOCK_ROWS / 64] >> (row % 64) & 1) != 0;
}

/* The length sets the number of blocks and of columns, and the offset the density. */
static void check_counts(enum simd variant, size_t length, size_t offset, struct random *random)
{
    const struct count_kernels *kernels = SIMD_AT(count_kernels, variant);
    const uint32_t blocks = (uint32_t)length % BLOCKS + 1;
    const uint32_t count = (uint32_t)length % COLUMNS + 1;
    struct bit_block columns[COLUMNS][BLOCKS] = {0};
    struct bit_block rows[BLOCKS];
    uint32_t places[BLOCKS] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    memset(rows, 0xff, sizeof rows);
    for (uint32_t cell = 0; cell < COLUMNS * blocks * BLOCK_ROWS; cell++) {
        if (random_below(random, UINT64_C(1) << (offset * 3 / 2)) == 0)
            column_add(columns[cell % COLUMNS], cell / COLUMNS);
    }
    struct cover cover = {rows, places, blocks};
    kernels->narrow(&cover, columns[0], 0, &cover);
    if (offset > 0)
        kernels->narrow(&cover, columns[1], UINT64_MAX, &cover);
    const uint32_t items[COLUMNS] = {0, 4, 2, 3, 1};
    uint32_t supports[COLUMNS] = {0};
    kernels->overlaps(&cover, columns[0], BLOCKS, items, count, supports);

    for (uint32_t i = 0; i < count; i++) {
        uint32_t expected = 0;
        for (uint32_t row = 0; row < blocks * BLOCK_ROWS; row++)
            expected += has_row(columns[0], row) && (offset == 0 || !has_row(columns[1], row)) &&
                        has_row(columns[items[i]], row);
        CHECK(supports[i] == expected);
    }
    CHECK(kernels->size(&cover) == supports[0]);
}

static void solve(const struct matrix_kernels *kernels, const double *matrix, size_t size, size_t offset,
                  double *x)
{
    double room[ROOM * ROOM];
    double *factor = memcpy(room + offset, matrix, padded(size) * padded(size) * sizeof *matrix);
    kernels->factorise(factor, size, 1e-14);
    kernels->solve_lower(factor, size, x);
    kernels->solve_upper(factor, size, x);
}

static void check_solution(enum simd variant, size_t size, size_t offset, struct random *random)
{
    const size_t stride = padded(size);
    double matrix[ROOM * ROOM] = {0};
    double wanted[ROOM] = {0};
    for (size_t i = 0; i < size; i++) {
        wanted[i] = random_unit(random);
        for (size_t j = 0; j <= i; j++) /* a large diagonal makes it positive definite */
            matrix[i * stride + j] = matrix[j * stride + i] =
                random_unit(random) + (i == j ? (double)size : 0);
    }
    double portable[ROOM] = {0};
    for (size_t i = 0; i < size * size; i++)
        portable[i / size] += matrix[i / size * stride + i % size] * wanted[i % size];
    double room[ROOM];
    double *x = memcpy(room + offset, portable, stride * sizeof *x);
    solve(&matrix_kernels_portable, matrix, size, 0, portable);
    solve(SIMD_AT(matrix_kernels, variant), matrix, size, offset, x);
    CHECK(are_same(x, portable, size));
    for (size_t i = 0; i < size; i++)
        CHECK_NEAR(x[i], wanted[i], 1e-13);
}

static double divergence(double observed, double expected)
{
    return observed * log(observed / expected);
}

static void check_merits(enum simd variant, size_t count, size_t offset, struct random *random)
{
    double arrays[8][ROOM] = {0};
    struct merit_table table = {0.3,
                                log(0.2),
                                arrays[0] + offset,
                                arrays[1] + offset,
                                arrays[2] + offset,
                                arrays[3] + offset,
                                {arrays[4] + offset, arrays[5] + offset}};
    for (size_t i = 0; i < count; i++) {
        table.joint_frequencies[i] = 0.01 + 0.28 * random_unit(random);
        table.conditionals[i] = 0.01 + 0.98 * random_unit(random);
        table.own_frequencies[i] = table.own_estimates[i] = 0.4 + 0.2 * random_unit(random);
    }
    SIMD_AT(merit_kernels, variant)->judge(&table, count);
    struct merit_table portable = table;
    portable.merits[BY_SURPRISE] = arrays[6];
    portable.merits[BY_ASSOCIATION] = arrays[7];
    merit_kernels_portable.judge(&portable, count);
    for (enum ranking ranking = 0; ranking < RANKINGS; ranking++)
        CHECK(are_same(table.merits[ranking], portable.merits[ranking], count));
    for (size_t i = 0; i < count; i++) {
        const double joint = table.joint_frequencies[i];
        const double estimate = 0.2 * table.conditionals[i];
        CHECK_NEAR(table.merits[BY_SURPRISE][i],
                   divergence(joint, estimate) + divergence(1 - joint, 1 - estimate), 1e-13);
    }
}

static void check_screen(enum simd variant, size_t count, size_t offset, struct random *random)
{
    enum { ROWS = 1000 };
    float chances[ROOM] = {0}, values[ROOM] = {0}, portable[ROOM] = {0};
    uint32_t supports[ROOM] = {0};
    for (size_t i = offset; i < offset + count; i++) {
        supports[i] = 1 + (uint32_t)random_below(random, ROWS - 1);
        chances[i] = values[i] = portable[i] = (float)(0.001 + 0.99 * pow(random_unit(random), 3));
    }
    SIMD_AT(merit_kernels, variant)->screen(values + offset, supports + offset, ROWS, count);
    merit_kernels_portable.screen(portable + offset, supports + offset, ROWS, count);
    for (size_t i = offset; i < offset + count; i++) {
        const double share = (double)supports[i] / ROWS;
        CHECK_NEAR(values[i], portable[i], 0);
        CHECK_NEAR(values[i] / ROWS, divergence(share, chances[i]) + divergence(1 - share, 1 - chances[i]),
                   1e-4);
    }
}

enum { MOST_ARITY = 3, MOST_EDGES = MOST_ARITY * ROOM };

/* One level with random edges, and what the kernels make of it. */
struct passage {
    uint32_t next[MOST_EDGES];
    double weights[MOST_ARITY], onward[ROOM];
    double chances[MOST_EDGES + LANES], logs[ROOM];
    struct lanes allowed[MOST_ARITY], given[ROOM], to[ROOM], before[ROOM], masses[MOST_ARITY];
};

static void run_level(const struct chain_kernels *kernels, const struct level *levels,
                      struct passage *passage)
{
    const struct trellis trellis = {.level_count = 1, .next = passage->next};
    struct chain chain = {.trellis = &trellis, .weights = passage->weights, .chances = passage->chances};
    double scratch[MOST_EDGES];
    memcpy(passage->logs, passage->onward, sizeof passage->logs);
    kernels->normalise(&chain, levels, passage->logs, scratch);
    kernels->forward(&chain, levels, passage->allowed, passage->given, passage->to);
    kernels->backward(&chain, levels, passage->allowed, passage->given, passage->given, passage->before,
                      passage->masses);
}

static void check_level(enum simd variant, size_t width, size_t offset, struct random *random)
{
    const uint32_t arity = 2 + (uint32_t)width % 2;
    const struct level levels[] = {{.arity = arity, .width = (uint32_t)width, .first_edge = (uint32_t)offset},
                                   {.width = (uint32_t)width}};
    struct passage portable = {0};
    for (size_t i = 0; i < arity * width; i++) {
        portable.next[offset + i] = (uint32_t)random_below(random, width);
        portable.weights[i % arity] = 20 * random_unit(random);
        portable.onward[i % width] = 20 * random_unit(random);
        portable.allowed[i % arity].at[i % LANES] = 1;
        portable.given[i % width].at[i % LANES] = random_unit(random);
    }
    struct passage passage = portable;
    run_level(&chain_kernels_portable, levels, &portable);
    run_level(SIMD_AT(chain_kernels, variant), levels, &passage);
    CHECK(are_same(passage.logs, portable.logs, width));
    CHECK(are_same(passage.chances + offset, portable.chances + offset, arity * width));
    CHECK(are_same(passage.masses[arity - 1].at, portable.masses[arity - 1].at, LANES));
    for (size_t state = 0; state < width; state++) {
        CHECK(are_same(passage.to[state].at, portable.to[state].at, LANES));
        CHECK(are_same(passage.before[state].at, portable.before[state].at, LANES));
        double sum = 0;
        for (size_t value = 0; value < arity; value++)
            sum += exp(passage.weights[value] + passage.onward[passage.next[offset + value * width + state]]);
        CHECK_NEAR(passage.logs[state], log(sum), 1e-13);
    }
}

static void counts_are_those_of_the_rows(void)
{
    sweep(check_counts);
}

static void linear_systems_are_solved_with_the_same_bits(void)
{
    sweep(check_solution);
}

static void merits_are_the_papers_heuristic_with_the_same_bits(void)
{
    sweep(check_merits);
    sweep(check_screen);
}

static void levels_are_normalised_and_passed_with_the_same_bits(void)
{
    sweep(check_level);
}

int main(void)
{
    RUN(counts_are_those_of_the_rows);
    RUN(linear_systems_are_solved_with_the_same_bits);
    RUN(merits_are_the_papers_heuristic_with_the_same_bits);
    RUN(levels_are_normalised_and_passed_with_the_same_bits);
    check_skip_missing_kernels();
    return check_finish();
}
