#include "data/margins.h"

#include "base/memory.h"

#include <math.h>

enum { SMALL_ORDER = 5 }; /* items; a larger row counts as this large, or one wholesale order would decide */

struct margins margins_of(const struct dataset *dataset)
{
    const uint32_t item_count = items_count(dataset->items);
    struct margins margins = {.rows = dataset->row_count, .size_count = 1};
    margins.frequencies = allocate(item_count, sizeof *margins.frequencies);
    for (uint32_t item = 0; item < item_count; item++)
        margins.frequencies[item] = (double)dataset->supports[item] / MAX(dataset->row_count, 1);

    margins.sizes = allocate((size_t)item_count + 1, sizeof *margins.sizes);
    for (uint32_t row = 0; row < dataset->row_count; row++) {
        const uint32_t size = dataset_row(dataset, row).size;
        margins.sizes[size]++;
        margins.size_count = MAX(margins.size_count, size + 1);
    }
    return margins;
}

void margins_free(struct margins *margins)
{
    free(margins->frequencies);
    free(margins->sizes);
    *margins = (struct margins){0};
}

struct margins margins_copy(const struct margins *margins, uint32_t item_count)
{
    struct margins copy = *margins;
    copy.frequencies = duplicate(margins->frequencies, item_count, sizeof *margins->frequencies);
    if (margins->sizes != NULL)
        copy.sizes = duplicate(margins->sizes, margins->size_count, sizeof *margins->sizes);
    return copy;
}

bool margins_show_small_orders(const struct margins *margins, const struct items *items)
{
    if (margins->sizes == NULL || items_attribute_count(items) > 0)
        return false;
    double pairs = 0; /* to a row, each counted both ways */
    double mean = 0;
    for (uint32_t size = 0; size < margins->size_count; size++) {
        const double share = (double)margins->sizes[size] / (double)margins->rows;
        const double counted = MIN(size, SMALL_ORDER);
        pairs += share * counted * (counted - 1);
        mean += share * counted;
    }
    double independent_pairs = mean * mean;
    for (uint32_t item = 0; item < items_count(items); item++)
        independent_pairs -= margins->frequencies[item] * margins->frequencies[item];
    return pairs > 0 && pairs < independent_pairs / 2;
}

void margins_take_sizes(struct margins *margins, const struct margins *from)
{
    if (from->sizes == NULL)
        return;
    free(margins->sizes);
    margins->sizes = duplicate(from->sizes, from->size_count, sizeof *from->sizes);
    margins->size_count = from->size_count;
}

void margins_renumber(struct margins *margins, const uint32_t *numbers, uint32_t old_count,
                      uint32_t new_count)
{
    double *frequencies = allocate(new_count, sizeof *frequencies);
    for (uint32_t item = 0; item < new_count; item++)
        frequencies[item] = NAN;
    for (uint32_t item = 0; item < old_count; item++)
        frequencies[numbers[item]] = margins->frequencies[item];
    free(margins->frequencies);
    margins->frequencies = frequencies;
}
