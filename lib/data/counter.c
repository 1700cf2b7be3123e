#include "data/counter.h"

#include "base/memory.h"
#include "base/threads.h"
#include "data/count_kernels.h"

#include <string.h>

enum {
    /* Data is dense, and indexed by bit columns, if one cell in this many is set. Columns then take at most
     * 16 bytes per set cell. Sparse data is indexed by each item's list of rows. */
    DENSE_ONE_IN = 128,
    /* Dense rows are sorted by this many items, so that a cover leaves whole blocks empty. */
    SORT_ITEMS = 12,
};

struct scratch {
    _Alignas(CACHE_LINE) struct cover cover; /* dense */
    uint32_t *rows;                          /* sparse: the cover */
    uint32_t *tallies;                       /* sparse: by item, and zero between calls */
    uint32_t *touched;                       /* sparse: the items whose tally is not zero */
    uint32_t *items, *supports;              /* the result */
};

struct counter {
    const struct dataset *dataset;
    const struct count_kernels *kernels;
    uint32_t item_count;
    uint32_t *all_items;
    struct scratch *scratch;

    struct bit_block *columns; /* NULL for sparse data */
    struct cover all_rows;

    size_t *list_starts; /* the rows with item i are lists[list_starts[i]..list_starts[i + 1]) */
    uint32_t *lists;
};

static uint32_t balance(const struct dataset *dataset, uint32_t item)
{
    return MIN(dataset->supports[item], dataset->row_count - dataset->supports[item]);
}

/* One bit for each of the items that split the rows most evenly, the highest for the most even. */
static uint16_t *sort_bits(const struct dataset *dataset, uint32_t item_count)
{
    uint16_t *bits = allocate(item_count, sizeof *bits);
    for (uint32_t rank = 0; rank < MIN(SORT_ITEMS, item_count); rank++) {
        uint32_t best = NO_ITEM;
        for (uint32_t item = 0; item < item_count; item++) {
            if (bits[item] == 0 && (best == NO_ITEM || balance(dataset, item) > balance(dataset, best)))
                best = item;
        }
        bits[best] = (uint16_t)(1U << (SORT_ITEMS - 1 - rank));
    }
    return bits;
}

/* Where each row stands in the columns. */
static uint32_t *sorted_positions(const struct dataset *dataset, uint32_t item_count)
{
    uint16_t *bits = sort_bits(dataset, item_count);
    uint32_t *positions = allocate(dataset->row_count, sizeof *positions);
    uint32_t *next = allocate((1U << SORT_ITEMS) + 1, sizeof *next);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        uint32_t key = 0;
        for (uint32_t i = 0; i < row.size; i++)
            key |= bits[row.items[i]];
        positions[r] = key;
        next[key + 1]++;
    }
    for (uint32_t key = 0; key < 1U << SORT_ITEMS; key++)
        next[key + 1] += next[key];
    for (uint32_t r = 0; r < dataset->row_count; r++)
        positions[r] = next[positions[r]]++;
    free(next);
    free(bits);
    return positions;
}

static struct bit_block *empty_blocks(size_t count)
{
    return memset(allocate_aligned(count, sizeof(struct bit_block)), 0, count * sizeof(struct bit_block));
}

static struct cover cover_new(uint32_t blocks)
{
    return (struct cover){empty_blocks(blocks), allocate(blocks, sizeof(uint32_t)), blocks};
}

static void set_bit(struct bit_block *column, uint32_t position)
{
    column[position / BLOCK_ROWS].words[position % BLOCK_ROWS / 64] |= UINT64_C(1) << (position % 64);
}

static void index_dense(struct counter *counter)
{
    const struct dataset *dataset = counter->dataset;
    const uint32_t blocks = dataset->row_count / BLOCK_ROWS + 1;
    counter->columns = empty_blocks((size_t)blocks * counter->item_count);
    counter->all_rows = cover_new(blocks);
    for (uint32_t block = 0; block < blocks; block++)
        counter->all_rows.places[block] = block;

    uint32_t *positions = sorted_positions(dataset, counter->item_count);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        const uint32_t position = positions[r];
        set_bit(counter->all_rows.blocks, position);
        for (uint32_t i = 0; i < row.size; i++)
            set_bit(counter->columns + (size_t)row.items[i] * blocks, position);
    }
    free(positions);
}

static void index_sparse(struct counter *counter)
{
    const struct dataset *dataset = counter->dataset;
    /* Shifted by one while filling, so that each start ends up where the list before it ends. */
    size_t *starts = allocate((size_t)counter->item_count + 2, sizeof *starts);
    for (uint32_t item = 0; item < counter->item_count; item++)
        starts[item + 2] = starts[item + 1] + dataset->supports[item];
    counter->lists = allocate(dataset->starts[dataset->row_count], sizeof *counter->lists);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++)
            counter->lists[starts[row.items[i] + 1]++] = r;
    }
    counter->list_starts = starts;
}

struct counter *counter_new(const struct dataset *dataset)
{
    struct counter *counter = allocate(1, sizeof *counter);
    counter->dataset = dataset;
    counter->kernels = SIMD_PICK(count_kernels);
    counter->item_count = items_count(dataset->items);
    counter->all_items = allocate(counter->item_count, sizeof *counter->all_items);
    for (uint32_t item = 0; item < counter->item_count; item++)
        counter->all_items[item] = item;
    counter->scratch = allocate_aligned(threads_count(), sizeof *counter->scratch);
    memset(counter->scratch, 0, threads_count() * sizeof *counter->scratch);

    const uint64_t cells = (uint64_t)counter->item_count * MAX(dataset->row_count, BLOCK_ROWS);
    if (dataset->starts[dataset->row_count] >= cells / DENSE_ONE_IN)
        index_dense(counter);
    else
        index_sparse(counter);
    return counter;
}

void counter_free(struct counter *counter)
{
    if (counter == NULL)
        return;
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        const struct scratch *scratch = &counter->scratch[thread];
        free(scratch->cover.blocks);
        free(scratch->cover.places);
        free(scratch->rows);
        free(scratch->tallies);
        free(scratch->touched);
        free(scratch->items);
        free(scratch->supports);
    }
    free(counter->scratch);
    free(counter->all_items);
    free(counter->columns);
    free(counter->all_rows.blocks);
    free(counter->all_rows.places);
    free(counter->list_starts);
    free(counter->lists);
    free(counter);
}

static struct scratch *scratch_of(struct counter *counter, uint32_t thread)
{
    struct scratch *scratch = &counter->scratch[thread];
    if (scratch->items != NULL)
        return scratch;
    scratch->items = allocate(counter->item_count, 2 * sizeof *scratch->items);
    scratch->supports = allocate(counter->item_count, 2 * sizeof *scratch->supports);
    if (counter->columns != NULL) {
        scratch->cover = cover_new(counter->all_rows.count);
    } else {
        scratch->rows = allocate(counter->dataset->row_count, sizeof *scratch->rows);
        scratch->tallies = allocate(counter->item_count, sizeof *scratch->tallies);
        scratch->touched = allocate((size_t)counter->item_count + 1, sizeof *scratch->touched);
    }
    return scratch;
}

static const struct cover *dense_cover(const struct counter *counter, struct itemset itemset,
                                       struct scratch *scratch)
{
    const struct cover *cover = &counter->all_rows;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t literal = itemset.literals[i];
        const struct bit_block *column =
            counter->columns + (size_t)literal_item(literal) * counter->all_rows.count;
        counter->kernels->narrow(cover, column, literal_is_absent(literal) ? UINT64_MAX : 0, &scratch->cover);
        cover = &scratch->cover;
    }
    return cover;
}

/* Lists the supporting rows in scratch->rows, by testing those of the rarest item. Returns their number. */
static uint32_t sparse_cover(const struct counter *counter, struct itemset itemset, struct scratch *scratch,
                             uint64_t *work)
{
    const struct dataset *dataset = counter->dataset;
    const uint32_t *list = NULL;
    uint32_t length = dataset->row_count;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t item = literal_item(itemset.literals[i]);
        if (!literal_is_absent(itemset.literals[i]) && dataset->supports[item] <= length) {
            list = counter->lists + counter->list_starts[item];
            length = dataset->supports[item];
        }
    }
    const bool is_settled = list != NULL && itemset.size == 1;
    uint32_t support = 0;
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t row = list != NULL ? list[i] : i;
        scratch->rows[support] = row;
        support += is_settled || row_supports(dataset_row(dataset, row), itemset);
    }
    *work += (uint64_t)length * 16;
    return support;
}

uint32_t counter_support(struct counter *counter, struct itemset itemset, uint32_t thread)
{
    if (itemset.size == 1 && !literal_is_absent(itemset.literals[0]))
        return counter->dataset->supports[literal_item(itemset.literals[0])];
    struct scratch *scratch = scratch_of(counter, thread);
    uint64_t work = 0;
    if (counter->columns == NULL)
        return sparse_cover(counter, itemset, scratch, &work);
    return counter->kernels->size(dense_cover(counter, itemset, scratch));
}

/* Adds up the items of `support` rows in scratch->tallies. Returns how many different items there were. */
static uint32_t tally_rows(const struct dataset *dataset, uint32_t support, struct scratch *scratch,
                           uint64_t *work)
{
    enum { AHEAD = 8 }; /* the rows lie far apart in memory */
    uint32_t *tallies = scratch->tallies;
    uint32_t *touched = scratch->touched;
    uint32_t count = 0;
    for (uint32_t r = 0; r < support; r++) {
        if (r + 2 * AHEAD < support)
            __builtin_prefetch(&dataset->starts[scratch->rows[r + 2 * AHEAD]]);
        if (r + AHEAD < support)
            __builtin_prefetch(dataset_row(dataset, scratch->rows[r + AHEAD]).items);
        const struct row row = dataset_row(dataset, scratch->rows[r]);
        for (uint32_t i = 0; i < row.size; i++) {
            touched[count] = row.items[i];
            count += tallies[row.items[i]]++ == 0;
        }
        *work += row.size;
    }
    return count;
}

struct extensions counter_extend(struct counter *counter, struct itemset itemset, const uint32_t *among,
                                 uint32_t among_count, uint32_t least, uint32_t thread)
{
    struct scratch *scratch = scratch_of(counter, thread);
    struct extensions result = {.items = scratch->items, .supports = scratch->supports};
    const uint32_t *items = among != NULL ? among : counter->all_items;
    uint32_t count = among != NULL ? among_count : counter->item_count;

    if (counter->columns != NULL) {
        const struct cover *cover = dense_cover(counter, itemset, scratch);
        result.support = counter->kernels->size(cover);
        counter->kernels->overlaps(cover, counter->columns, counter->all_rows.count, items, count,
                                   scratch->supports);
        result.work = (uint64_t)cover->count * (count + 4 * itemset.size) / 2;
    } else {
        result.support = sparse_cover(counter, itemset, scratch, &result.work);
        const uint32_t touched = tally_rows(counter->dataset, result.support, scratch, &result.work);
        if (among == NULL && least > 0) {
            items = scratch->touched;
            count = touched;
        }
        for (uint32_t i = 0; i < count; i++)
            scratch->supports[i] = scratch->tallies[items[i]];
        for (uint32_t i = 0; i < touched; i++)
            scratch->tallies[scratch->touched[i]] = 0;
    }

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t support = scratch->supports[i];
        scratch->items[result.count] = items[i];
        scratch->supports[result.count] = support;
        result.count += support >= least;
    }
    result.work += 2 * (uint64_t)count;
    return result;
}
