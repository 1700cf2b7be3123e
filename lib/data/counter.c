#include "data/counter.h"

#include "base/memory.h"
#include "base/threads.h"
#include "data/count_kernels.h"
#include "data/row_lists.h"

#include <string.h>

enum { SORT_ITEMS = 12 }; /* dense rows are sorted by this many, so that a cover leaves whole blocks empty */

struct scratch {
    _Alignas(CACHE_LINE) struct cover cover; /* dense */
    struct row_tally tally;
    uint32_t *items, *supports; /* the result */
};

struct counter {
    const struct dataset *dataset;
    const struct count_kernels *kernels;
    uint32_t item_count;
    uint32_t *all_items;
    struct scratch *scratch;

    /* Dense data is indexed by bit columns, and sparse data by lists. The other is NULL. */
    struct bit_block *columns;
    struct cover all_rows;
    uint32_t *rows_at; /* by position in a column */
    struct row_lists *lists;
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

static void index_dense(struct counter *counter)
{
    const struct dataset *dataset = counter->dataset;
    const uint32_t blocks = dataset->row_count / BLOCK_ROWS + 1;
    counter->columns = empty_blocks((size_t)blocks * counter->item_count);
    counter->all_rows = cover_new(blocks);
    for (uint32_t block = 0; block < blocks; block++)
        counter->all_rows.places[block] = block;

    uint32_t *positions = sorted_positions(dataset, counter->item_count);
    counter->rows_at = allocate(dataset->row_count, sizeof *counter->rows_at);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        const uint32_t position = positions[r];
        counter->rows_at[position] = r;
        column_add(counter->all_rows.blocks, position);
        for (uint32_t i = 0; i < row.size; i++)
            column_add(counter->columns + (size_t)row.items[i] * blocks, position);
    }
    free(positions);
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
        counter->lists = row_lists_new(dataset);
    return counter;
}

void counter_free(struct counter *counter)
{
    if (counter == NULL)
        return;
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        struct scratch *scratch = &counter->scratch[thread];
        free(scratch->cover.blocks);
        free(scratch->cover.places);
        row_tally_free(&scratch->tally);
        free(scratch->items);
        free(scratch->supports);
    }
    free(counter->scratch);
    free(counter->all_items);
    free(counter->columns);
    free(counter->rows_at);
    free(counter->all_rows.blocks);
    free(counter->all_rows.places);
    row_lists_free(counter->lists);
    free(counter);
}

static struct scratch *scratch_of(struct counter *counter, uint32_t thread)
{
    struct scratch *scratch = &counter->scratch[thread];
    if (scratch->items != NULL)
        return scratch;
    scratch->items = allocate(counter->item_count, 2 * sizeof *scratch->items);
    scratch->supports = allocate(counter->item_count, 2 * sizeof *scratch->supports);
    scratch->cover = cover_new(counter->all_rows.count);
    scratch->tally = row_tally_new(counter->dataset);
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

uint32_t counter_support(struct counter *counter, struct itemset itemset, uint32_t thread)
{
    if (itemset.size == 1 && !literal_is_absent(itemset.literals[0]))
        return counter->dataset->supports[literal_item(itemset.literals[0])];
    struct scratch *scratch = scratch_of(counter, thread);
    if (counter->columns != NULL)
        return counter->kernels->size(dense_cover(counter, itemset, scratch));
    row_lists_cover(counter->lists, itemset, &scratch->tally);
    return scratch->tally.rows.count;
}

static void list_rows(const struct counter *counter, const struct cover *cover, struct indices *rows)
{
    rows->count = 0;
    for (size_t i = 0; i < cover->count; i++) {
        const uint32_t *rows_at = counter->rows_at + (size_t)cover->places[i] * BLOCK_ROWS;
        for (size_t word = 0; word < BLOCK_WORDS; word++) {
            for (uint64_t bits = cover->blocks[i].words[word]; bits != 0; bits &= bits - 1)
                indices_push(rows, rows_at[word * 64 + (size_t)__builtin_ctzll(bits)]);
        }
    }
}

struct extensions counter_extend(struct counter *counter, struct itemset itemset, const uint32_t *among,
                                 uint32_t among_count, uint32_t least, uint32_t thread)
{
    struct scratch *scratch = scratch_of(counter, thread);
    struct row_tally *tally = &scratch->tally;
    struct extensions result = {.items = scratch->items, .supports = scratch->supports};
    const uint32_t *items = among != NULL ? among : counter->all_items;
    uint32_t count = among != NULL ? among_count : counter->item_count;

    tally->work = 0;
    const struct cover *cover = counter->columns != NULL ? dense_cover(counter, itemset, scratch) : NULL;
    if (cover == NULL)
        row_lists_cover(counter->lists, itemset, tally);
    result.support = cover != NULL ? counter->kernels->size(cover) : tally->rows.count;
    if (among == NULL && least > 0 &&
        (cover == NULL ||
         row_tally_work(counter->dataset, result.support) < (uint64_t)cover->count * count)) {
        if (cover != NULL)
            list_rows(counter, cover, &tally->rows);
        items = tally->touched;
        count = row_tally_count_all(tally, counter->dataset, scratch->supports);
    } else if (cover != NULL) {
        counter->kernels->overlaps(cover, counter->columns, counter->all_rows.count, items, count,
                                   scratch->supports);
        result.work = (uint64_t)cover->count * (count + 4 * itemset.size) / 2;
    } else {
        row_lists_count(counter->lists, tally, items, count, scratch->supports);
    }

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t support = scratch->supports[i];
        scratch->items[result.count] = items[i];
        scratch->supports[result.count] = support;
        result.count += support >= least;
    }
    result.work += tally->work + 2 * (uint64_t)count;
    return result;
}
