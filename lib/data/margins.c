#include "data/margins.h"

#include "base/memory.h"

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
