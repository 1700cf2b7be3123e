/* The dispersion is the variance of the sizes less that of independent items, and so the sum of the
 * covariances of all ordered pairs of items. */
#include "mtv-report/themes/dispersion.h"

#include "base/memory.h"
#include "mtv-report/themes/sizes.h"
#include "mtv-report/themes/thresholds.h"

#include <math.h>

static double dispersion_of_rows(const struct evidence *evidence)
{
    const struct margins *margins = &evidence->margins;
    double mean = 0;
    double square = 0;
    for (uint32_t size = 0; size < margins->size_count; size++) {
        const double share = (double)margins->sizes[size] / (double)margins->rows;
        mean += share * size;
        square += share * size * size;
    }
    double dispersion = square - mean * mean;
    double *units = size_unit_frequencies(evidence->model->items, margins);
    for (uint32_t unit = 0; unit < size_unit_count(evidence->model->items); unit++)
        dispersion -= units[unit] * (1 - units[unit]);
    free(units);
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
