#include "support/datasets.h"

#include "base/memory.h"

struct dataset *dataset_from_rows(struct items *items, const struct row *rows, uint32_t row_count)
{
    size_t *starts = allocate((size_t)row_count + 1, sizeof *starts);
    for (uint32_t r = 0; r < row_count; r++)
        starts[r + 1] = starts[r] + rows[r].size;
    struct dataset *dataset = allocate(1, sizeof *dataset);
    *dataset = (struct dataset){items, row_count, starts, allocate(starts[row_count], sizeof(uint32_t)),
                                .supports = allocate(items_count(items), sizeof(uint32_t))};
    for (uint32_t r = 0; r < row_count; r++) {
        for (uint32_t i = 0; i < rows[r].size; i++) {
            dataset->cells[starts[r] + i] = rows[r].items[i];
            dataset->supports[rows[r].items[i]]++;
        }
    }
    return dataset;
}
