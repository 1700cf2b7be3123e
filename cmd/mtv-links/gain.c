#include "mtv-links/gain.h"

#include "base/heap.h"
#include "base/memory.h"
#include "mtv-links/link_kernels.h"

#include <math.h>
#include <string.h>

enum {
    AVERAGING_ROUNDS = 4,
    FEW_ROWS = 64, /* with fewer, a parameter costs no less, or chance would often pay */
};

/* A set of values that a split may choose: order[start..end). */
struct part {
    uint32_t start, end;
    double bits; /* that name it */
};

struct parts {
    uint32_t order[MOST_LINES];
    struct part at[MOST_PARTS];
    uint32_t count;
};

/* [i][p]: the rows in the first i lines, in their order, and in part p of the columns, or in all columns for
 * p after the last part. */
struct sums {
    double observed[MOST_LINES + 1][MOST_PARTS + 1];
    double expected[MOST_LINES + 1][MOST_PARTS + 1];
};

struct splitting {
    struct cross_table *table;
    struct parts parts[2];
    struct sums sums;
    double bounds[MOST_PARTS][MOST_PARTS];
};

double cell_bits(double observed, double expected)
{
    return observed > 0 ? observed * log2(observed / MAX(expected, LEAST_EXPECTED)) : 0;
}

/* An ordered axis is cut once. Of another, a part is one value, or up to half of them from an end of `order`.
 */
static void list_parts(struct parts *parts, struct axis axis)
{
    const uint32_t named = axis.size - axis.has_rest;
    parts->count = 0;
    for (uint32_t i = 0; i < axis.size; i++)
        parts->order[i] = i;
    if (axis.is_ordered || axis.size == 2) {
        const double bits = log2(axis.size - 1);
        for (uint32_t end = 1; end < axis.size; end++)
            parts->at[parts->count++] = (struct part){0, end, bits};
        return;
    }
    double choices = log2(named);
    for (uint32_t i = 0; i < named; i++)
        parts->at[parts->count++] = (struct part){i, i + 1, choices};
    for (uint32_t size = 2; 2 * size <= named; size++) {
        choices += log2((double)(named - size + 1) / size);
        parts->at[parts->count++] = (struct part){0, size, choices + log2(size)};
        parts->at[parts->count++] = (struct part){named - size, named, choices + log2(size)};
    }
}

/* Sorts the values of unordered axes along the first singular vector of the residuals, which reciprocal
 * averaging finds. It starts from the line that deviates most. */
static void order_values(struct splitting *splitting)
{
    const struct cross_table *table = splitting->table;
    const uint32_t sizes[] = {table->axes[0].size, table->axes[1].size};
    double margins[2][MOST_LINES] = {{0}};
    double scores[2][MOST_LINES] = {{0}};
    double residuals[MOST_LINES * MOST_LINES];
    uint32_t start = 0;
    double worst = 0;
    for (uint32_t i = 0, cell = 0; i < sizes[0]; i++) {
        double squares = 0;
        for (uint32_t j = 0; j < sizes[1]; j++, cell++) {
            residuals[cell] = table->observed[cell] - table->expected[cell];
            squares += residuals[cell] * residuals[cell] / (table->expected[cell] + 1);
            margins[0][i] += table->observed[cell];
            margins[1][j] += table->observed[cell];
        }
        start = squares > worst ? i : start;
        worst = MAX(worst, squares);
    }
    scores[0][start] = 1;
    for (uint32_t round = 0; round < 2 * AVERAGING_ROUNDS; round++) {
        const uint32_t to = 1 - round % 2;
        const uint32_t steps[] = {sizes[1], 1};
        for (uint32_t i = 0; i < sizes[to]; i++) {
            double sum = 0;
            for (uint32_t j = 0; j < sizes[1 - to]; j++)
                sum += residuals[i * steps[to] + j * steps[1 - to]] * scores[1 - to][j];
            scores[to][i] = sum / MAX(margins[to][i], 1);
        }
    }
    for (uint32_t side = 0; side < 2; side++) {
        struct ranked ranks[MOST_LINES];
        struct heap ranking = {
            ranks, table->axes[side].is_ordered ? 0 : sizes[side] - table->axes[side].has_rest, 0};
        for (uint32_t i = 0; i < ranking.count; i++)
            ranks[i] = (struct ranked){scores[side][i] * sqrt(margins[side][i]), i, 0};
        heap_arrange(&ranking);
        for (uint32_t i = 0; ranking.count > 0; i++)
            splitting->parts[side].order[i] = heap_pop(&ranking).index;
    }
}

static void add_up(const struct splitting *splitting, const double *cells, double (*sums)[MOST_PARTS + 1])
{
    const struct parts *columns = &splitting->parts[1];
    const uint32_t width = splitting->table->axes[1].size;
    memset(sums[0], 0, sizeof sums[0]);
    for (uint32_t i = 0; i < splitting->table->axes[0].size; i++) {
        const double *line = cells + (size_t)splitting->parts[0].order[i] * width;
        double before[MOST_LINES + 1];
        before[0] = 0;
        for (uint32_t j = 0; j < width; j++)
            before[j + 1] = before[j] + line[columns->order[j]];
        for (uint32_t p = 0; p < columns->count; p++)
            sums[i + 1][p] = sums[i][p] + (before[columns->at[p].end] - before[columns->at[p].start]);
        sums[i + 1][columns->count] = sums[i][columns->count] + before[width];
    }
}

static struct strip strip_of(const struct splitting *splitting, const double (*sums)[MOST_PARTS + 1],
                             uint32_t line)
{
    const struct part part = splitting->parts[0].at[line];
    return (struct strip){sums[part.start], sums[part.end], sums[splitting->table->axes[0].size]};
}

/* The split by one part of each axis. */
struct choice {
    uint32_t parts[2];
    double gain; /* net of the bits that name the parts */
    struct quarters observed, expected;
};

static struct choice judge(const struct splitting *splitting, uint32_t line, uint32_t column)
{
    const uint32_t count = splitting->parts[1].count;
    struct choice choice = {{line, column},
                            -splitting->parts[0].at[line].bits - splitting->parts[1].at[column].bits,
                            quarters_of(strip_of(splitting, splitting->sums.observed, line), column, count),
                            quarters_of(strip_of(splitting, splitting->sums.expected, line), column, count)};
    for (size_t i = 0; i < LENGTH(choice.observed.rows); i++)
        choice.gain += cell_bits(choice.observed.rows[i], choice.expected.rows[i]);
    return choice;
}

/* Logarithms are taken only for splits whose upper bound is above both `least` and the best gain so far. */
static struct choice best_choice(struct splitting *splitting, double least)
{
    const struct splitting *fixed = splitting;
    const struct parts *parts = splitting->parts;
    uint32_t top[2] = {0, 0};
    for (uint32_t i = 0; i < parts[0].count; i++) {
        double *bounds = splitting->bounds[i];
        SIMD_PICK(link_kernels)
            ->bound_splits(strip_of(fixed, fixed->sums.observed, i), strip_of(fixed, fixed->sums.expected, i),
                           parts[1].count, bounds);
        for (uint32_t j = 0; j < parts[1].count; j++) {
            bounds[j] -= parts[0].at[i].bits + parts[1].at[j].bits;
            if (bounds[j] > splitting->bounds[top[0]][top[1]]) {
                top[0] = i;
                top[1] = j;
            }
        }
    }
    struct choice best = judge(splitting, top[0], top[1]);
    for (uint32_t i = 0; i < parts[0].count; i++) {
        for (uint32_t j = 0; j < parts[1].count; j++) {
            if (splitting->bounds[i][j] <= MAX(least, best.gain))
                continue;
            const struct choice choice = judge(splitting, i, j);
            best = choice.gain > best.gain ? choice : best;
        }
    }
    return best;
}

static struct split apply(struct splitting *splitting, const struct choice *choice)
{
    struct split split = {0};
    for (uint32_t side = 0; side < 2; side++) {
        const struct parts *parts = &splitting->parts[side];
        for (uint32_t i = parts->at[choice->parts[side]].start; i < parts->at[choice->parts[side]].end; i++)
            split.chosen[side][parts->order[i]] = true;
    }
    double scales[LENGTH(choice->observed.rows)];
    for (size_t i = 0; i < LENGTH(scales); i++)
        scales[i] = choice->observed.rows[i] / MAX(choice->expected.rows[i], LEAST_EXPECTED);
    struct cross_table *table = splitting->table;
    for (uint32_t i = 0, cell = 0; i < table->axes[0].size; i++) {
        for (uint32_t j = 0; j < table->axes[1].size; j++)
            table->expected[cell++] *= scales[2 * !split.chosen[0][i] + !split.chosen[1][j]];
    }
    return split;
}

double table_gain(struct cross_table *table, double enough, struct split *first)
{
    struct splitting *splitting = allocate_aligned(1, sizeof *splitting);
    splitting->table = table;
    bool has_sets = false;
    for (uint32_t side = 0; side < 2; side++) {
        list_parts(&splitting->parts[side], table->axes[side]);
        has_sets = has_sets || splitting->parts[side].count > table->axes[side].size;
    }
    double gain = 0;
    for (uint32_t splits = 0; splits < MOST_SPLITS && gain < enough; splits++) {
        if (has_sets)
            order_values(splitting);
        add_up(splitting, table->observed, splitting->sums.observed);
        add_up(splitting, table->expected, splitting->sums.expected);
        const double rows = splitting->sums.observed[table->axes[0].size][splitting->parts[1].count];
        const double parameter = log2(MAX(rows, FEW_ROWS)) / 2;
        const struct choice choice = best_choice(splitting, parameter);
        if (choice.gain <= parameter)
            break;
        gain += choice.gain - parameter;
        const struct split split = apply(splitting, &choice);
        if (splits == 0 && first != NULL)
            *first = split;
    }
    free(splitting);
    return gain;
}

double split_unexplained(const struct cross_table *table, const struct split *split)
{
    double rows[2][2] = {{0}};
    double expected = 0;
    for (uint32_t i = 0, cell = 0; i < table->axes[0].size; i++) {
        for (uint32_t j = 0; j < table->axes[1].size; j++, cell++) {
            rows[split->chosen[0][i]][split->chosen[1][j]] += table->observed[cell];
            expected += split->chosen[0][i] && split->chosen[1][j] ? table->expected[cell] : 0;
        }
    }
    const double all = rows[0][0] + rows[0][1] + rows[1][0] + rows[1][1];
    return (rows[1][1] - expected) * all / (rows[1][1] * rows[0][0] - rows[0][1] * rows[1][0]);
}
