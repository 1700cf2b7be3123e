#include "data/row_tally.h"

#include "base/memory.h"

enum { NANOSECONDS_PER_ROW = 20 }; /* beside those of its items: the rows lie far apart in memory */

struct row_tally row_tally_new(const struct dataset *dataset)
{
    const size_t item_count = items_count(dataset->items);
    return (struct row_tally){.rows.at = allocate(dataset->row_count, sizeof(uint32_t)),
                              .supports = allocate(item_count, sizeof(uint32_t)),
                              .touched = allocate(item_count + 1, sizeof(uint32_t))};
}

void row_tally_free(struct row_tally *tally)
{
    free(tally->rows.at);
    free(tally->supports);
    free(tally->touched);
}

uint64_t row_tally_work(const struct dataset *dataset, uint32_t row_count)
{
    return row_count *
           (NANOSECONDS_PER_ROW + dataset->starts[dataset->row_count] / MAX(dataset->row_count, 1));
}

/* Adds up the items of the rows in tally->supports. Returns how many different ones there were. */
static uint32_t tally_rows(struct row_tally *tally, const struct dataset *dataset)
{
    enum { AHEAD = 8 };
    const struct indices rows = tally->rows;
    uint32_t *supports = tally->supports;
    uint32_t *touched = tally->touched;
    uint32_t count = 0;
    for (uint32_t r = 0; r < rows.count; r++) {
        if (r + 2 * AHEAD < rows.count)
            __builtin_prefetch(&dataset->starts[rows.at[r + 2 * AHEAD]]);
        if (r + AHEAD < rows.count)
            __builtin_prefetch(dataset_row(dataset, rows.at[r + AHEAD]).items);
        const struct row row = dataset_row(dataset, rows.at[r]);
        for (uint32_t i = 0; i < row.size; i++) {
            touched[count] = row.items[i];
            count += supports[row.items[i]]++ == 0;
        }
        tally->work += NANOSECONDS_PER_ROW + row.size;
    }
    return count;
}

void row_tally_count(struct row_tally *tally, const struct dataset *dataset, const uint32_t *items,
                     uint32_t count, uint32_t *supports)
{
    const uint32_t touched = tally_rows(tally, dataset);
    for (uint32_t i = 0; i < count; i++)
        supports[i] = tally->supports[items[i]];
    for (uint32_t i = 0; i < touched; i++)
        tally->supports[tally->touched[i]] = 0;
}

uint32_t row_tally_count_all(struct row_tally *tally, const struct dataset *dataset, uint32_t *supports)
{
    const uint32_t count = tally_rows(tally, dataset);
    for (uint32_t i = 0; i < count; i++) {
        supports[i] = tally->supports[tally->touched[i]];
        tally->supports[tally->touched[i]] = 0;
    }
    return count;
}
