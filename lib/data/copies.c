/* A row that chance brings up twice is probable, and so are the rows that differ from it in one item or
 * value: they come up too. A row with no such neighbour is isolated, and should stand once. Copying repeats
 * all rows alike. A row's hash is a sum over its items, so that of the row less one item is a difference. */
#include "data/copies.h"

#include "base/key_table.h"
#include "base/memory.h"
#include "base/random.h"

#include <inttypes.h>

enum {
    MOST_PROBES = 1000, /* distinct rows whose neighbours are looked for */
    LEAST_ROWS = 20,    /* fewer repeated rows could be so many real patterns */
};

struct distinct_row {
    struct row row;
    uint64_t hash;
    uint32_t count;
};

struct distinct_rows {
    struct distinct_row *at;
    uint32_t count;
};

static struct distinct_rows find_distinct(const struct dataset *dataset)
{
    struct distinct_rows rows = {NULL, 0};
    size_t capacity = 0;
    struct key_table hashes = {0};
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        uint64_t hash = 0;
        for (uint32_t i = 0; i < row.size; i++)
            hash += scramble(row.items[i] + UINT64_C(1));
        const uint32_t number = key_table_add(&hashes, &hash, sizeof hash);
        if (number >= rows.count) {
            RESERVE(rows.at, capacity, rows.count + 1);
            rows.at[rows.count++] = (struct distinct_row){row, hash, 1};
        } else {
            rows.at[number].count++;
        }
    }
    key_table_free(&hashes);
    return rows;
}

/* The number in `keys` of the row less its item at `place`, or of the whole row if that is its size. Two rows
 * are neighbours if they have such a key in common. */
static uint32_t find_key(struct key_table *keys, const struct distinct_row *row, uint32_t place, bool may_add)
{
    const uint64_t key =
        row->hash - (place < row->row.size ? scramble(row->row.items[place] + UINT64_C(1)) : 0);
    return may_add ? key_table_add(keys, &key, sizeof key) : key_table_find(keys, &key, sizeof key);
}

static bool most_isolated_rows_repeat(struct distinct_rows rows)
{
    const uint32_t stride = rows.count / MOST_PROBES + 1;
    struct key_table keys = {0};
    for (size_t r = 0; r < rows.count; r += stride) {
        for (uint32_t place = 0; place <= rows.at[r].row.size; place++)
            find_key(&keys, &rows.at[r], place, true);
    }
    uint32_t *holders = allocate(keys.count, sizeof *holders);
    for (size_t r = 0; r < rows.count; r++) {
        for (uint32_t place = 0; place <= rows.at[r].row.size; place++) {
            const uint32_t key = find_key(&keys, &rows.at[r], place, false);
            if (key != NO_KEY)
                holders[key]++;
        }
    }
    uint32_t isolated = 0;
    uint32_t repeated = 0;
    for (size_t r = 0; r < rows.count; r += stride) {
        bool is_isolated = true;
        for (uint32_t place = 0; is_isolated && place <= rows.at[r].row.size; place++)
            is_isolated = holders[find_key(&keys, &rows.at[r], place, false)] == 1;
        isolated += is_isolated;
        repeated += is_isolated && rows.at[r].count > 1;
    }
    free(holders);
    key_table_free(&keys);
    return repeated >= LEAST_ROWS && repeated > isolated / 2;
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    while (b > 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

bool copies_exceed_chance(const struct dataset *dataset, struct error *warning)
{
    const struct distinct_rows rows = find_distinct(dataset);
    uint32_t repeated = 0;
    uint32_t divisor = 0; /* of all counts; it shows copying even where no row is isolated */
    for (uint32_t r = 0; r < rows.count; r++) {
        repeated += rows.at[r].count > 1;
        divisor = common_divisor(rows.at[r].count, divisor);
    }
    const bool exceed = repeated >= LEAST_ROWS && repeated > rows.count / 2 &&
                        (divisor > 1 || most_isolated_rows_repeat(rows));
    if (exceed)
        error_set(warning,
                  "only %" PRIu32 " of the %" PRIu32 " rows differ, far fewer than by chance; unless each "
                  "copy is a separate case, findings may be false: read the file with --distinct",
                  rows.count, dataset->row_count);
    free(rows.at);
    return exceed;
}
