/* The lines of a long table, gathered into rows. */
#include "fimi2bin/read/reading.h"

struct sale {
    uint32_t order;
    uint32_t item; /* NO_ITEM for a line that has none */
};

bool orders_add(struct orders *orders, struct slice key, uint32_t weight, struct reading *reading)
{
    struct sink *sink = reading->sink;
    uint32_t *meaning =
        lexicon_meaning(&orders->keys, sink->settings->fold_case ? fold_case(&sink->folder, key) : key);
    const uint32_t order = (uint32_t)(meaning - orders->keys.meanings);
    if (order == ITEM_LIMIT)
        return FAIL(reading->error, "more orders than the limit of %d", ITEM_LIMIT);
    if (*meaning != 0 && *meaning != weight)
        return FAIL(reading->error,
                    "the lines of one order differ in weight; if it counts pieces, use --role quantity");
    *meaning = weight;
    orders->is_scattered = orders->is_scattered || order + 1 < orders->keys.count;
    if (orders->count + sink->row_size >= orders->capacity)
        RESERVE(orders->sales, orders->capacity, orders->count + sink->row_size + 1);
    for (size_t i = 0; i < MAX(sink->row_size, 1); i++)
        orders->sales[orders->count++] = (struct sale){order, sink->row_size > 0 ? sink->row[i] : NO_ITEM};
    sink->row_size = 0;
    return true;
}

/* Brings the lines of each order together, and the orders into the order of their names. */
static void gather(struct orders *orders)
{
    uint32_t *ranks = items_sort(orders->keys.words);
    size_t *starts = allocate(orders->keys.count + 1, sizeof *starts);
    for (size_t i = 0; i < orders->count; i++)
        starts[ranks[orders->sales[i].order] + 1]++;
    for (size_t rank = 0; rank < orders->keys.count; rank++)
        starts[rank + 1] += starts[rank];
    struct sale *gathered = allocate(orders->count, sizeof *gathered);
    uint32_t *weights = allocate(orders->keys.count, sizeof *weights);
    for (size_t i = 0; i < orders->count; i++) {
        const struct sale sale = orders->sales[i];
        gathered[starts[ranks[sale.order]]++] = (struct sale){ranks[sale.order], sale.item};
        weights[ranks[sale.order]] = orders->keys.meanings[sale.order];
    }
    free(orders->keys.meanings);
    orders->keys.meanings = weights;
    free(orders->sales);
    orders->sales = gathered;
    free(starts);
    free(ranks);
}

/* A key has a carriage return behind each of its cells; the name has blanks between them. */
static bool end_order(const struct orders *orders, uint32_t order, struct reading *reading)
{
    const struct slice key = slice_of(items_name(orders->keys.words, order));
    sink_name_row(reading->sink, (struct slice){key.text, key.length - 1});
    for (char *end = reading->sink->name; (end = strchr(end, '\r')) != NULL;)
        *end = ' ';
    return sink_end_row(reading->sink, orders->keys.meanings[order], reading->error);
}

bool orders_write(struct orders *orders, struct reading *reading)
{
    if (orders->is_scattered)
        gather(orders);
    for (size_t i = 0; i < orders->count; i++) {
        const struct sale sale = orders->sales[i];
        if (sale.item != NO_ITEM)
            sink_add(reading->sink, sale.item);
        const bool is_last = i + 1 == orders->count || orders->sales[i + 1].order != sale.order;
        if (is_last && !end_order(orders, sale.order, reading))
            return false;
    }
    return true;
}
