/* Chances are tabulated for a ladder of row factors, and a row of any size lies between two of its steps. */
#include "mtv-report/themes/sizes.h"

#include "base/memory.h"
#include "mtv-report/themes/thresholds.h"

#include <float.h>
#include <math.h>
#include <string.h>

struct size_model {
    const struct items *items;
    const struct margins *margins;
    uint32_t unit_count;
    double *frequencies, *odds; /* by unit */
    double factors[STEPS];
    double mean_sizes[STEPS]; /* of rows with each factor */
};

/* The share `upper` of the way from `step` to the next. */
struct position {
    uint32_t step;
    double upper;
};

static uint32_t unit_of(const struct items *items, uint32_t item)
{
    const uint32_t attribute = items_attribute(items, item);
    return attribute == NO_ATTRIBUTE ? item : items_count(items) + attribute;
}

/* What a row's size counts: the items, and then the attributes, each "answered" or not. The units of an
 * attribute's values have the frequency 0. */
static uint32_t size_unit_count(const struct items *items)
{
    return items_count(items) + items_attribute_count(items);
}

static double *size_unit_frequencies(const struct items *items, const struct margins *margins)
{
    double *frequencies = pool_allocate(size_unit_count(items), sizeof *frequencies);
    for (uint32_t item = 0; item < items_count(items); item++)
        frequencies[unit_of(items, item)] += margins->frequencies[item];
    return frequencies;
}

static double chance_at(const struct size_model *sizes, uint32_t unit, uint32_t step)
{
    const double odds = sizes->odds[unit] * sizes->factors[step];
    return odds / (1 + odds);
}

static struct position position_of(const double *mean_sizes, double size)
{
    uint32_t step = 0;
    for (uint32_t stride = STEPS / 2; stride > 0; stride /= 2) {
        if (step + stride < STEPS - 1 && mean_sizes[step + stride] <= size)
            step += stride;
    }
    const double rise = mean_sizes[step + 1] - mean_sizes[step];
    return (struct position){step, rise > 0 ? fmin(fmax((size - mean_sizes[step]) / rise, 0), 1) : 0};
}

static double share_of_size(const struct margins *margins, uint32_t size)
{
    return (double)margins->sizes[size] / (double)margins->rows;
}

static void measure_steps(struct size_model *sizes)
{
    memset(sizes->mean_sizes, 0, sizeof sizes->mean_sizes);
    for (uint32_t unit = 0; unit < sizes->unit_count; unit++) {
        for (uint32_t step = 0; step < STEPS; step++)
            sizes->mean_sizes[step] += chance_at(sizes, unit, step);
    }
}

/* Takes a Newton step for the odds of each unit. */
static void fit_odds(struct size_model *sizes)
{
    const struct margins *margins = sizes->margins;
    double shares[STEPS] = {0};
    for (uint32_t size = 0; size < margins->size_count; size++) {
        const struct position at = position_of(sizes->mean_sizes, size);
        const double share = share_of_size(margins, size);
        shares[at.step] += share * (1 - at.upper);
        shares[at.step + 1] += share * at.upper;
    }
    for (uint32_t unit = 0; unit < sizes->unit_count; unit++) {
        double frequency = 0;
        double slope = 0;
        for (uint32_t step = 0; step < STEPS; step++) {
            const double chance = shares[step] > 0 ? chance_at(sizes, unit, step) : 0;
            frequency += shares[step] * chance;
            slope += shares[step] * chance * (1 - chance);
        }
        if (slope > 0) /* or else no row has the unit, or every row */
            sizes->odds[unit] *= exp(fmin(fmax((sizes->frequencies[unit] - frequency) / slope, -1), 1));
    }
}

struct size_model *size_model_new(const struct items *items, const struct margins *margins)
{
    struct size_model *sizes = pool_allocate(1, sizeof *sizes);
    sizes->items = items;
    sizes->margins = margins;
    sizes->unit_count = size_unit_count(items);
    sizes->frequencies = size_unit_frequencies(items, margins);
    sizes->odds = pool_allocate(sizes->unit_count, sizeof *sizes->odds);
    for (uint32_t unit = 0; unit < sizes->unit_count; unit++) {
        const double frequency = sizes->frequencies[unit];
        sizes->odds[unit] = frequency / fmax(1 - frequency, DBL_EPSILON);
    }
    for (uint32_t step = 0; step < STEPS; step++)
        sizes->factors[step] = exp(STEP_LOG * (step - STEPS / 2.0));

    measure_steps(sizes);
    for (uint32_t round = 0; round < FIT_ROUNDS; round++) {
        fit_odds(sizes);
        measure_steps(sizes);
    }
    return sizes;
}

/* Takes the literals in turn. Each that is present leaves one place less in the row for the others, which is
 * why rows of one item hold no pair. */
struct size_effect size_model_effect(const struct size_model *sizes, struct itemset itemset)
{
    const struct margins *margins = sizes->margins;
    double *matching = allocate(margins->size_count, sizeof *matching); /* by size: the share of its rows */
    for (uint32_t size = 0; size < margins->size_count; size++)
        matching[size] = margins->sizes[size] > 0;
    double rest[STEPS]; /* mean sizes, without the units taken so far */
    memcpy(rest, sizes->mean_sizes, sizeof rest);
    double log_lift = 0;
    uint32_t taken = 0;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t item = literal_item(itemset.literals[i]);
        const uint32_t unit = unit_of(sizes->items, item);
        const bool is_absent = literal_is_absent(itemset.literals[i]);
        if (is_absent && unit != item)
            continue; /* the lack of one value says little about the size */
        double chances[STEPS];
        for (uint32_t step = 0; step < STEPS; step++)
            chances[step] = chance_at(sizes, unit, step);
        for (uint32_t size = taken; size < margins->size_count; size++) {
            if (matching[size] == 0)
                continue;
            const struct position at = position_of(rest, size - taken);
            const double chance = chances[at.step] * (1 - at.upper) + chances[at.step + 1] * at.upper;
            matching[size] *= is_absent ? 1 - chance : chance;
        }
        for (uint32_t step = 0; step < STEPS; step++)
            rest[step] -= chances[step];
        taken += !is_absent;
        log_lift -= log(is_absent ? 1 - sizes->frequencies[unit] : sizes->frequencies[unit]);
    }
    double frequency = 0;
    double variance = 0;
    double cells = 0;
    for (uint32_t size = taken; size < margins->size_count; size++) {
        frequency += share_of_size(margins, size) * matching[size];
        cells += share_of_size(margins, size) * matching[size] * size;
        variance += share_of_size(margins, size) * matching[size] * (1 - matching[size]);
    }
    free(matching);
    return (struct size_effect){isfinite(log_lift) ? log_lift + log(frequency) : 0,
                                variance > 0 ? frequency * (1 - frequency) / variance : 1, cells / frequency};
}

double size_model_chance(const struct size_model *sizes, uint32_t item, double size)
{
    const uint32_t unit = unit_of(sizes->items, item);
    const struct position at = position_of(sizes->mean_sizes, size);
    const double chance =
        chance_at(sizes, unit, at.step) * (1 - at.upper) + chance_at(sizes, unit, at.step + 1) * at.upper;
    return chance > 0 ? chance * sizes->margins->frequencies[item] / sizes->frequencies[unit] : 0;
}

/* The dispersion is the variance of the sizes less that of independent items, and so the sum of the
 * covariances of all ordered pairs of items. */
static double dispersion_of_rows(const struct evidence *evidence)
{
    const struct margins *margins = &evidence->margins;
    double mean = 0;
    double square = 0;
    for (uint32_t size = 0; size < margins->size_count; size++) {
        const double share = share_of_size(margins, size);
        mean += share * size;
        square += share * size * size;
    }
    double dispersion = square - mean * mean;
    double *units = size_unit_frequencies(evidence->model->items, margins);
    for (uint32_t unit = 0; unit < size_unit_count(evidence->model->items); unit++)
        dispersion -= units[unit] * (1 - units[unit]);
    return dispersion;
}

/* The least that the entry's items add to the dispersion of sizes; for a pair, just what they add. Common
 * items only weaken that bound, so it is the best of those for the rarest two, three and so on. A column's
 * values add nothing. */
static double dispersion_within(const struct evidence *evidence, const struct entry *entry)
{
    double count = 0;
    double sum = 0;
    double squares = 0;
    double within = 0;
    for (uint32_t i = 0; i < entry->itemset.size; i++) {
        const uint32_t literal = entry->rarest_first[i];
        if (!literal_is_absent(literal) &&
            items_attribute(evidence->model->items, literal_item(literal)) == NO_ATTRIBUTE) {
            const double frequency = evidence_literal(evidence, literal);
            count++;
            sum += frequency;
            squares += frequency * frequency;
            const double bound = count * (count - 1) * entry->frequency - (sum * sum - squares);
            within = entry->itemset.size == 2 ? bound : fmax(within, bound);
        }
    }
    return within;
}

/* A till records no empty basket. That alone makes any two items rarer together, however few items there are.
 */
static bool lacks_empty_rows(const struct margins *margins)
{
    return margins->size_count > 2 && margins->sizes[0] == 0 && margins->sizes[1] > 0;
}

bool sizes_vary_by_themselves(const struct report *report, const struct evidence *evidence)
{
    double sum = 0;
    double largest = 0;
    double least = 0;
    for (uint32_t i = 0; i < report->entry_count; i++) {
        const double within = dispersion_within(evidence, &report->entries[i]);
        sum += fmax(within, 0);
        largest = fmax(largest, within);
        least = fmin(least, within);
    }
    const double dispersion = dispersion_of_rows(evidence);
    if (dispersion < 0)
        return lacks_empty_rows(&evidence->margins) || least > MOST_OF_ONE * dispersion;
    return sum < MOST_OF_ALL * dispersion && largest < MOST_OF_ONE * dispersion;
}
