#include "data/itemset_table.h"

#include "base/memory.h"

#include <string.h>

enum { FIRST_SLOT_COUNT = 64 };

void itemset_table_free(struct itemset_table *table)
{
    free(table->literals);
    free(table->ends);
    free(table->slots);
    *table = (struct itemset_table){0};
}

static size_t start_of(const struct itemset_table *table, size_t number)
{
    return number == 0 ? 0 : table->ends[number - 1];
}

struct itemset itemset_table_get(const struct itemset_table *table, size_t number)
{
    const size_t start = start_of(table, number);
    return (struct itemset){table->literals + start, (uint32_t)(table->ends[number] - start)};
}

/* The slot that has the itemset, or the free one where it belongs. */
static size_t *find_slot(const struct itemset_table *table, struct itemset itemset)
{
    size_t at = (size_t)itemset_hash(itemset) & (table->slot_count - 1);
    while (table->slots[at] != 0 &&
           itemset_compare(itemset_table_get(table, table->slots[at] - 1), itemset) != 0)
        at = (at + 1) & (table->slot_count - 1);
    return &table->slots[at];
}

static void double_slots(struct itemset_table *table)
{
    free(table->slots);
    table->slot_count = MAX(2 * table->slot_count, FIRST_SLOT_COUNT);
    table->slots = allocate(table->slot_count, sizeof *table->slots);
    for (size_t number = 0; number < table->count; number++)
        *find_slot(table, itemset_table_get(table, number)) = number + 1;
}

size_t itemset_table_add(struct itemset_table *table, struct itemset itemset)
{
    if (table->count >= table->slot_count / 2)
        double_slots(table);
    size_t *slot = find_slot(table, itemset);
    if (*slot == 0) {
        const size_t start = start_of(table, table->count);
        RESERVE(table->literals, table->literal_capacity, start + itemset.size);
        if (itemset.size > 0)
            memcpy(table->literals + start, itemset.literals, itemset.size * sizeof *itemset.literals);
        RESERVE(table->ends, table->end_capacity, table->count + 1);
        table->ends[table->count] = start + itemset.size;
        *slot = ++table->count;
    }
    return *slot - 1;
}

size_t itemset_table_find(const struct itemset_table *table, struct itemset itemset)
{
    return table->count > 0 ? *find_slot(table, itemset) - 1 : SIZE_MAX;
}
