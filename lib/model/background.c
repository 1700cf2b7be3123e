#include "model/background.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define SUM_ROUNDING 1e-11  /* frequencies whose sum is this near to 1 leave nothing */
#define EXCESS_ALLOWED 1e-8 /* frequencies that were written rounded may sum to this much over 1 */

static const char *const kind_names[] = {"items", "sizes", "attributes", "exclusive"}; /* by bit */

/* The frequency that the values with a target leave to the `open` others. */
static double rest_of(const struct background *background, uint32_t variable, uint32_t *open)
{
    const uint32_t *first = &background->variables.first_value[variable];
    double rest = 1;
    *open = 0;
    for (uint32_t i = first[0]; i < first[1]; i++) {
        if (isnan(background->value_targets[i]))
            ++*open;
        else
            rest -= background->value_targets[i];
    }
    return rest;
}

/* Fits a variable on its own. Values without a target share equally what the others leave. */
static void fit_lone(struct background *background, uint32_t variable)
{
    uint32_t open = 0;
    const double rest = rest_of(background, variable, &open);
    const uint32_t *first = &background->variables.first_value[variable];
    double unit = open > 0 ? rest / open : 0; /* the probability that has the weight 0 */
    for (uint32_t i = first[0]; open == 0 && i < first[1]; i++)
        unit = MAX(unit, background->value_targets[i]);
    for (uint32_t i = first[0]; i < first[1]; i++) {
        const double chance = isnan(background->value_targets[i]) ? unit : background->value_targets[i];
        background->lone_chances[i] = chance;
        background->lone_weights[i] = chance > 0 ? log(chance / unit) : WEIGHT_NEVER;
        background->value_weights[i] = background->lone_weights[i];
        background->lone_entropies[variable] -= chance > 0 ? chance * log(chance) : 0;
    }
    background->separates[variable] =
        open == 0 && background->bins.count == 0 && first[1] - first[0] <= MOST_SEPARATING_VALUES;
}

/* Sets the targets of a variable's values; false if they sum to more than 1. */
static bool aim_values(struct background *background, uint32_t variable, const double *frequencies)
{
    const struct variables *variables = &background->variables;
    const uint32_t *first = &variables->first_value[variable];
    for (uint32_t i = first[0]; i < first[1]; i++)
        background->value_targets[i] =
            i > first[0] && frequencies != NULL ? frequencies[variables->item_of_value[i]] : NAN;

    uint32_t open = 0;
    const double rest = rest_of(background, variable, &open);
    for (uint32_t i = first[0]; i < first[1]; i++) {
        if (isnan(background->value_targets[i]) && (open == 1 || rest < SUM_ROUNDING))
            background->value_targets[i] = rest < SUM_ROUNDING ? 0 : rest;
    }
    return rest > -EXCESS_ALLOWED;
}

/* Starts bins so that each has about an equal share of the rows that are left. */
static void choose_bins(struct size_bins *bins, const struct margins *margins, uint32_t most)
{
    uint64_t rows_left = margins->rows;
    uint64_t in_bin = 0;
    bins->count = 1;
    for (uint32_t size = 0; size + 1 < margins->size_count && bins->count < most; size++) {
        in_bin += margins->sizes[size];
        if (in_bin * (most - bins->count + 1) >= rows_left) {
            bins->starts[bins->count++] = size + 1;
            rows_left -= in_bin;
            in_bin = 0;
        }
    }
}

static void aim_sizes(struct background *background, const struct margins *margins, uint32_t most_bins)
{
    struct size_bins *bins = &background->bins;
    bins->starts = allocate((size_t)margins->size_count + 1, sizeof *bins->starts);
    if (most_bins > 0 && most_bins < margins->size_count) {
        choose_bins(bins, margins, most_bins);
    } else {
        for (; bins->count <= margins->size_count; bins->count++) /* the last is for all longer rows */
            bins->starts[bins->count] = bins->count;
    }
    background->size_targets = allocate(bins->count, sizeof(double));
    background->size_weights = allocate(bins->count, sizeof(double));
    for (uint32_t bin = 0; bin < bins->count; bin++) {
        const uint32_t end = bin + 1 < bins->count ? bins->starts[bin + 1] : margins->size_count;
        uint64_t rows = 0;
        for (uint32_t size = bins->starts[bin]; size < end; size++)
            rows += margins->sizes[size];
        background->size_targets[bin] = (double)rows / (double)margins->rows;
        background->size_weights[bin] = rows > 0 ? 0 : WEIGHT_NEVER;
    }
}

/* With free items all rows of a size are equally likely, so a bin's weight is about its target divided by
 * their number. From 0, a fit would have thousands of nats to go. */
static void guess_size_weights(struct background *background)
{
    const struct size_bins *bins = &background->bins;
    const uint32_t count = background->variables.count;
    for (uint32_t bin = 0; bin < bins->count; bin++) {
        const uint32_t last = bin + 1 < bins->count ? bins->starts[bin + 1] - 1 : count;
        const double size = MIN(MIN(MAX(count / 2, bins->starts[bin]), last), count); /* the commonest */
        if (background->size_targets[bin] > 0)
            background->size_weights[bin] = log(background->size_targets[bin]) - lgamma(count + 1.0) +
                                            lgamma(size + 1) + lgamma(count - size + 1);
    }
}

bool background_init(struct background *background, const struct items *items, const struct margins *margins,
                     unsigned kinds, uint32_t size_bins, struct error *error)
{
    *background = (struct background){.variables = variables_of(items, (kinds & BACKGROUND_ATTRIBUTES) != 0)};
    const struct variables *variables = &background->variables;
    const uint32_t value_count = variables->first_value[variables->count];
    background->value_targets = allocate(value_count, sizeof(double));
    background->value_weights = allocate(value_count, sizeof(double));
    background->lone_chances = allocate(value_count, sizeof(double));
    background->lone_weights = allocate(value_count, sizeof(double));
    background->lone_entropies = allocate(variables->count, sizeof(double));
    background->separates = allocate(variables->count, sizeof(bool));
    if ((kinds & BACKGROUND_SIZES) != 0 && variables->count > 0)
        aim_sizes(background, margins, size_bins);
    for (uint32_t variable = 0; variable < variables->count; variable++) {
        if (!aim_values(background, variable,
                        (kinds & BACKGROUND_ITEMS) != 0 ? margins->frequencies : NULL)) {
            return FAIL(error,
                        "frequencies contradict each other: '%s' and the other values of its attribute sum "
                        "to more than 1",
                        items_name(items, variable_item(variables, variable, 1)));
        }
        fit_lone(background, variable);
    }
    if ((kinds & BACKGROUND_ITEMS) == 0)
        guess_size_weights(background);
    return true;
}

double background_size_weight(const struct background *background, uint32_t size)
{
    if (background->bins.count == 0)
        return 0;
    uint32_t bin = MIN(size, background->bins.count - 1);
    while (background->bins.starts[bin] > size)
        bin--;
    return background->size_weights[bin];
}

void background_free(struct background *background)
{
    variables_free(&background->variables);
    free(background->value_targets);
    free(background->value_weights);
    free(background->lone_chances);
    free(background->lone_weights);
    free(background->lone_entropies);
    free(background->separates);
    free(background->bins.starts);
    free(background->size_targets);
    free(background->size_weights);
}

const char *background_name(unsigned kinds)
{
    static char name[64];
    int length = 0;
    for (unsigned bit = 0; bit < LENGTH(kind_names); bit++) {
        if ((kinds & 1U << bit) != 0)
            length += snprintf(name + length, sizeof name - (size_t)length, ",%s", kind_names[bit]);
    }
    return length > 0 ? name + 1 : "none";
}

bool background_parse(const char *text, unsigned *kinds)
{
    *kinds = 0;
    if (strcmp(text, "none") == 0)
        return true;
    do {
        const size_t length = strcspn(text, ",");
        unsigned bit = 0;
        while (bit < LENGTH(kind_names) &&
               (strlen(kind_names[bit]) != length || strncmp(text, kind_names[bit], length) != 0))
            bit++;
        if (bit == LENGTH(kind_names))
            return false;
        *kinds |= 1U << bit | (1U << bit == BACKGROUND_EXCLUSIVE ? BACKGROUND_ATTRIBUTES : 0);
        text += length;
    } while (*text++ == ',');
    return true;
}
