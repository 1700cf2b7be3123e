#include "mtv-split/split.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

/* Where a row's items, numbers and name begin. */
struct start {
    size_t cell, number, name;
};

/* The rows that wait to be dealt. */
struct window {
    uint64_t rows_before;
    uint32_t count;
    struct start starts[SPLIT_WINDOW + 1];
    uint32_t parts[SPLIT_WINDOW];
    uint32_t *cells;
    double *numbers;
    char *names;
    size_t cell_capacity, number_capacity, name_capacity;
    const struct items *columns;
};

static void hold_row(struct window *window, struct row row, struct row_details details)
{
    const struct start start = window->starts[window->count];
    const struct start end = {start.cell + row.size, start.number + details.number_count,
                              start.name + (details.name != NULL ? strlen(details.name) + 1 : 0)};
    RESERVE(window->cells, window->cell_capacity, end.cell + 1);
    RESERVE(window->numbers, window->number_capacity, end.number + 1);
    RESERVE(window->names, window->name_capacity, end.name + 1);
    memcpy(window->cells + start.cell, row.items, row.size * sizeof *row.items);
    if (details.number_count > 0)
        memcpy(window->numbers + start.number, details.numbers, details.number_count * sizeof(double));
    if (details.name != NULL)
        memcpy(window->names + start.name, details.name, end.name - start.name);
    window->columns = details.columns;
    window->starts[window->count + 1] = end;
}

/* READ_OK if the window is full. */
static enum read_status fill_window(struct window *window, struct binary_reader *reader, struct error *error)
{
    window->rows_before += window->count;
    for (window->count = 0; window->count < SPLIT_WINDOW; window->count++) {
        struct row row;
        struct row_details details;
        const enum read_status status = binary_read_whole_row(reader, &row, &details, error);
        if (status != READ_OK)
            return status;
        hold_row(window, row, details);
    }
    return READ_OK;
}

/* Gives each part what it needs to have its share of all rows so far, in random order. */
static void choose_parts(struct window *window, const struct split *split, struct random *random)
{
    const bool is_equal = split->first_share.denominator == 0;
    const uint64_t first_rows =
        is_equal ? 0
                 : share_of(split->first_share, window->rows_before + window->count) - split->row_counts[0];
    for (uint32_t row = 0; row < window->count; row++) {
        const uint64_t place = random_below(random, row + 1);
        window->parts[row] = window->parts[place];
        window->parts[place] = is_equal ? (uint32_t)((window->rows_before + row) % split->part_count)
                                        : (uint32_t)(row >= first_rows);
    }
}

static void deal(const struct window *window, const struct split *split)
{
    for (uint32_t row = 0; row < window->count; row++) {
        const struct start start = window->starts[row];
        const struct start end = window->starts[row + 1];
        const struct row_details details = {end.name > start.name ? window->names + start.name : NULL,
                                            window->columns, window->numbers + start.number,
                                            (uint32_t)(end.number - start.number)};
        const uint32_t part = window->parts[row];
        binary_write_whole_row(split->writers[part],
                               (struct row){window->cells + start.cell, (uint32_t)(end.cell - start.cell)},
                               details);
        split->row_counts[part]++;
    }
}

bool split_rows(struct binary_reader *reader, const struct split *split, struct error *error)
{
    struct window *window = allocate(1, sizeof *window);
    struct random random = random_seeded(split->seed);
    enum read_status status = READ_OK;
    while (status == READ_OK && (status = fill_window(window, reader, error)) != READ_FAILED) {
        choose_parts(window, split, &random);
        deal(window, split);
    }
    free(window->cells);
    free(window->numbers);
    free(window->names);
    free(window);
    return status == READ_END;
}
