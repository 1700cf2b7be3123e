#include "support/enumeration.h"

#include "base/memory.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-11

enum { FEATURE_LIMIT = 2 * SCENARIO_ITEM_LIMIT + 1 + 2 * SCENARIO_CONSTRAINT_LIMIT, STEP_LIMIT = 300 };

struct pattern {
    uint32_t present, absent;
};

/* A function of a row whose mean is to be `mean`: for a size, whether the row has it; otherwise
 * [whole] - confidence * [left], where only a rule has a confidence. */
struct feature {
    bool is_size;
    uint32_t size;
    struct pattern whole, left;
    double confidence, mean;
};

struct entry {
    uint32_t feature;
    double value;
};

struct table {
    struct feature features[FEATURE_LIMIT];
    uint32_t feature_count;
    uint32_t row_count;
    bool *is_possible;
    size_t *starts; /* the features that are not 0 in row r are entries[starts[r]..starts[r + 1]) */
    struct entry *entries;
    double *probabilities;
    double means[FEATURE_LIMIT];
    double covariance[FEATURE_LIMIT][FEATURE_LIMIT]; /* the lower half */
};

static struct pattern pattern_of(struct itemset itemset)
{
    return (struct pattern){present_mask(itemset), absent_mask(itemset)};
}

static bool matches(uint32_t row, struct pattern pattern)
{
    return (row & pattern.present) == pattern.present && (row & pattern.absent) == 0;
}

static double value_in(uint32_t row, const struct feature *feature)
{
    if (feature->is_size)
        return (uint32_t)__builtin_popcount(row) == feature->size;
    return matches(row, feature->whole) - feature->confidence * matches(row, feature->left);
}

static struct feature feature_of(struct constraint constraint)
{
    const struct pattern left = pattern_of(constraint.itemset), right = pattern_of(constraint.consequent);
    if (constraint.consequent.size == 0)
        return (struct feature){.whole = left, .mean = constraint.frequency};
    return (struct feature){.whole = {left.present | right.present, left.absent | right.absent},
                            .left = left,
                            .confidence = constraint.frequency};
}

static void add_feature(struct table *table, struct feature feature)
{
    table->features[table->feature_count++] = feature;
}

static void add_background(struct table *table, const struct scenario *scenario)
{
    const struct margins margins = scenario->margins;
    if ((scenario->shape.background & BACKGROUND_ITEMS) != 0)
        for (uint32_t item = 0; item < scenario->shape.items; item++)
            add_feature(table, (struct feature){.whole = {1U << item, 0}, .mean = margins.frequencies[item]});
    if ((scenario->shape.background & BACKGROUND_SIZES) == 0)
        return;
    for (uint32_t size = 0; size <= scenario->shape.items; size++) {
        const double share =
            size < margins.size_count ? (double)margins.sizes[size] / (double)margins.rows : 0;
        add_feature(table, (struct feature){.is_size = true, .size = size, .mean = share});
    }
}

static bool repeats_an_attribute(const struct items *items, uint32_t row)
{
    uint32_t seen = 0;
    for (uint32_t item = 0; item < items_count(items); item++) {
        const uint32_t attribute = items_attribute(items, item);
        if (attribute == NO_ATTRIBUTE || !(row >> item & 1))
            continue;
        if (seen >> attribute & 1)
            return true;
        seen |= 1U << attribute;
    }
    return false;
}

static void fill_rows(struct table *table, const struct scenario *scenario)
{
    table->row_count = 1U << scenario->shape.items;
    table->is_possible = allocate(table->row_count, sizeof *table->is_possible);
    table->starts = allocate(table->row_count + 1, sizeof *table->starts);
    table->probabilities = allocate(table->row_count, sizeof *table->probabilities);
    size_t capacity = 0, count = 0;
    for (uint32_t row = 0; row < table->row_count; row++) {
        table->is_possible[row] = !repeats_an_attribute(scenario->dataset->items, row);
        RESERVE(table->entries, capacity, count + table->feature_count + 1);
        for (uint32_t feature = 0; table->is_possible[row] && feature < table->feature_count; feature++) {
            table->entries[count] = (struct entry){feature, value_in(row, &table->features[feature])};
            count += table->entries[count].value != 0;
        }
        table->starts[row + 1] = count;
    }
}

/* Sets the probabilities for these log weights, and returns the cross entropy, which the fit minimises. */
static long double weigh(struct table *table, const double *weights)
{
    double largest = -INFINITY;
    for (uint32_t row = 0; row < table->row_count; row++) {
        double sum = table->is_possible[row] ? 0 : -INFINITY;
        for (size_t at = table->starts[row]; at < table->starts[row + 1]; at++)
            sum += weights[table->entries[at].feature] * table->entries[at].value;
        table->probabilities[row] = sum;
        largest = fmax(largest, sum);
    }
    long double total = 0;
    for (uint32_t row = 0; row < table->row_count; row++)
        total += table->probabilities[row] = exp(table->probabilities[row] - largest);
    for (uint32_t row = 0; row < table->row_count; row++)
        table->probabilities[row] /= (double)total;

    long double cross_entropy = largest + logl(total);
    for (uint32_t feature = 0; feature < table->feature_count; feature++)
        cross_entropy -= weights[feature] * table->features[feature].mean;
    return cross_entropy;
}

/* Sets the means and the covariance, and returns the largest error of a mean. */
static double take_moments(struct table *table)
{
    memset(table->means, 0, sizeof table->means);
    memset(table->covariance, 0, table->feature_count * sizeof table->covariance[0]);
    for (uint32_t row = 0; row < table->row_count; row++) {
        for (size_t at = table->starts[row]; at < table->starts[row + 1]; at++) {
            const struct entry one = table->entries[at];
            const double share = table->probabilities[row] * one.value;
            table->means[one.feature] += share;
            for (size_t other = table->starts[row]; other <= at; other++)
                table->covariance[one.feature][table->entries[other].feature] +=
                    share * table->entries[other].value;
        }
    }
    double error = 0;
    for (uint32_t i = 0; i < table->feature_count; i++) {
        for (uint32_t j = 0; j <= i; j++)
            table->covariance[i][j] -= table->means[i] * table->means[j];
        error = fmax(error, fabs(table->means[i] - table->features[i].mean));
    }
    return error;
}

/* Solves (covariance + ridge) step = wanted means - means, by Cholesky's method, in place. */
static void newton_step(struct table *table, double ridge, double *step)
{
    double(*lower)[FEATURE_LIMIT] = table->covariance;
    for (uint32_t i = 0; i < table->feature_count; i++) {
        step[i] = table->features[i].mean - table->means[i];
        for (uint32_t j = 0; j <= i; j++) {
            double rest = lower[i][j];
            for (uint32_t k = 0; k < j; k++)
                rest -= lower[i][k] * lower[j][k];
            lower[i][j] = j < i ? rest / lower[j][j] : sqrt(fmax(rest, 0) + ridge);
            step[i] = j < i ? step[i] - lower[i][j] * step[j] : step[i] / lower[i][i];
        }
    }
    for (uint32_t i = table->feature_count; i-- > 0;) {
        for (uint32_t k = i + 1; k < table->feature_count; k++)
            step[i] -= lower[k][i] * step[k];
        step[i] /= lower[i][i];
    }
}

/* The ridge shrinks with the error, so that redundant features and infinite weights do no harm. */
static bool converge(struct table *table)
{
    const double rounding = 1e-13;
    double weights[FEATURE_LIMIT] = {0}, step[FEATURE_LIMIT] = {0};
    long double value = weigh(table, weights);
    for (uint32_t steps = 0; steps < STEP_LIMIT; steps++) {
        const double error = take_moments(table);
        if (error < TOLERANCE)
            return true;
        newton_step(table, error / 20, step);
        const long double before = value;
        for (uint32_t i = 0; i < table->feature_count; i++)
            weights[i] += step[i];
        while ((value = weigh(table, weights)) > before + rounding)
            for (uint32_t i = 0; i < table->feature_count; i++)
                weights[i] -= step[i] /= 2;
    }
    return false;
}

struct enumeration enumeration_fit(const struct scenario *scenario, uint32_t summary_count)
{
    struct table *table = allocate(1, sizeof *table);
    add_background(table, scenario);
    for (uint32_t i = 0; i < scenario->known_count; i++)
        add_feature(table, feature_of(scenario->known[i]));
    for (uint32_t i = 0; i < summary_count; i++)
        add_feature(table, feature_of(scenario->summary[i]));
    fill_rows(table, scenario);
    CHECK(converge(table));

    const struct enumeration enumeration = {table->row_count, table->probabilities};
    free(table->is_possible);
    free(table->starts);
    free(table->entries);
    free(table);
    return enumeration;
}

void enumeration_free(struct enumeration *enumeration)
{
    free(enumeration->probabilities);
    *enumeration = (struct enumeration){0};
}

double enumeration_estimate(struct enumeration enumeration, struct itemset itemset)
{
    const struct pattern pattern = pattern_of(itemset);
    double sum = 0;
    for (uint32_t row = 0; row < enumeration.row_count; row++)
        if (matches(row, pattern))
            sum += enumeration.probabilities[row];
    return sum;
}

double enumeration_entropy(struct enumeration enumeration)
{
    double sum = 0;
    for (uint32_t row = 0; row < enumeration.row_count; row++)
        if (enumeration.probabilities[row] > 0)
            sum -= enumeration.probabilities[row] * log2(enumeration.probabilities[row]);
    return sum;
}

struct enumeration enumeration_of_rows(const struct dataset *dataset)
{
    const uint32_t row_count = 1U << items_count(dataset->items);
    const struct enumeration shares = {row_count, allocate(row_count, sizeof(double))};
    for (uint32_t row = 0; row < dataset->row_count; row++)
        shares.probabilities[mask_of_row(dataset_row(dataset, row))] += 1.0 / dataset->row_count;
    return shares;
}
