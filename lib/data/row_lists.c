#include "data/row_lists.h"

#include "base/memory.h"

#include <string.h>

struct row_lists {
    const struct dataset *dataset;
    size_t *starts; /* the rows with item i are rows[starts[i]..starts[i + 1]), in rising order */
    uint32_t *rows;
    uint64_t **bits; /* by item: a bit per row if the item is dense, or NULL */
};

struct row_lists *row_lists_new(const struct dataset *dataset)
{
    const uint32_t item_count = items_count(dataset->items);
    struct row_lists *lists = allocate(1, sizeof *lists);
    *lists = (struct row_lists){dataset, allocate((size_t)item_count + 2, sizeof(size_t)),
                                allocate(dataset->starts[dataset->row_count], sizeof(uint32_t)),
                                allocate(item_count, sizeof(uint64_t *))};
    /* The starts are shifted by one while filling, so that each ends up where the list before it ends. */
    for (uint32_t item = 0; item < item_count; item++)
        lists->starts[item + 2] = lists->starts[item + 1] + dataset->supports[item];
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++)
            lists->rows[lists->starts[row.items[i] + 1]++] = r;
    }
    for (uint32_t item = 0; item < item_count; item++) {
        if (dataset->supports[item] <= dataset->row_count / DENSE_ONE_IN)
            continue;
        lists->bits[item] = allocate(dataset->row_count / 64 + 1, sizeof(uint64_t));
        for (size_t i = lists->starts[item]; i < lists->starts[item + 1]; i++)
            lists->bits[item][lists->rows[i] / 64] |= UINT64_C(1) << (lists->rows[i] % 64);
    }
    return lists;
}

void row_lists_free(struct row_lists *lists)
{
    if (lists == NULL)
        return;
    for (uint32_t item = 0; item < items_count(lists->dataset->items); item++)
        free(lists->bits[item]);
    free(lists->bits);
    free(lists->starts);
    free(lists->rows);
    free(lists);
}

static uint64_t sieve_work(const struct row_lists *lists, struct indices rows, uint32_t item)
{
    return rows.count + (lists->bits[item] != NULL ? 0 : (uint64_t)lists->dataset->supports[item]);
}

/* Counts the rows that meet the literal, and writes them to `kept` unless that is NULL. It may be rows.at. */
static inline uint32_t sieve(const struct row_lists *lists, struct indices rows, uint32_t literal,
                             uint32_t *kept)
{
    const uint32_t item = literal_item(literal);
    const uint64_t *bits = lists->bits[item];
    const uint32_t *other = lists->rows + lists->starts[item];
    const uint32_t *end = lists->rows + lists->starts[item + 1];
    uint32_t count = 0;
    for (uint32_t i = 0; i < rows.count; i++) {
        const uint32_t row = rows.at[i];
        while (bits == NULL && other < end && *other < row)
            other++;
        const bool has_item =
            bits != NULL ? (bits[row / 64] >> (row % 64) & 1) != 0 : other < end && *other == row;
        if (kept != NULL)
            kept[count] = row;
        count += has_item != literal_is_absent(literal);
    }
    return count;
}

/* Starts the cover with the rows of the rarest item, and returns that; or with all rows, and NO_ITEM. */
static uint32_t begin_cover(const struct row_lists *lists, struct itemset itemset, struct indices *rows)
{
    const uint32_t *supports = lists->dataset->supports;
    uint32_t rarest = NO_ITEM;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t item = literal_item(itemset.literals[i]);
        if (!literal_is_absent(itemset.literals[i]) &&
            (rarest == NO_ITEM || supports[item] < supports[rarest]))
            rarest = item;
    }
    rows->count = 0;
    if (rarest != NO_ITEM) {
        rows->count = supports[rarest];
        memcpy(rows->at, lists->rows + lists->starts[rarest], rows->count * sizeof *rows->at);
    }
    while (rarest == NO_ITEM && rows->count < lists->dataset->row_count)
        indices_push(rows, rows->count);
    return rarest;
}

void row_lists_cover(const struct row_lists *lists, struct itemset itemset, struct row_tally *tally)
{
    const uint32_t rarest = begin_cover(lists, itemset, &tally->rows);
    for (const uint32_t *literal = itemset.literals; literal < itemset.literals + itemset.size; literal++) {
        if (rarest != NO_ITEM && *literal == literal_present(rarest))
            continue;
        tally->work += sieve_work(lists, tally->rows, literal_item(*literal));
        tally->rows.count = sieve(lists, tally->rows, *literal, tally->rows.at);
    }
}

void row_lists_count(const struct row_lists *lists, struct row_tally *tally, const uint32_t *items,
                     uint32_t count, uint32_t *supports)
{
    /* A few items are quicker to look up than all of each row. */
    const uint64_t tally_work = row_tally_work(lists->dataset, tally->rows.count);
    uint64_t work = 0;
    for (uint32_t i = 0; i < count && work < tally_work; i++)
        work += sieve_work(lists, tally->rows, items[i]);
    if (work >= tally_work) {
        row_tally_count(tally, lists->dataset, items, count, supports);
        return;
    }
    for (uint32_t i = 0; i < count; i++)
        supports[i] = sieve(lists, tally->rows, literal_present(items[i]), NULL);
    tally->work += work;
}
