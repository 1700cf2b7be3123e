#include "data/itemset.h"

#include "base/indices.h"
#include "base/memory.h"

enum { INSERTION_SORT_MOST = 48 }; /* rows and itemsets are mostly short, and often sorted already */

static int compare_numbers(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a;
    const uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static void insert_sorted(uint32_t *numbers, size_t count, uint32_t number)
{
    for (; count > 0 && numbers[count - 1] > number; count--)
        numbers[count] = numbers[count - 1];
    numbers[count] = number;
}

uint32_t sort_unique(uint32_t *numbers, size_t count)
{
    size_t sorted = 1;
    while (sorted < count && numbers[sorted - 1] < numbers[sorted])
        sorted++;
    if (sorted >= count)
        return (uint32_t)count;
    if (count > INSERTION_SORT_MOST) {
        qsort(numbers, count, sizeof *numbers, compare_numbers);
    } else {
        for (; sorted < count; sorted++)
            insert_sorted(numbers, sorted, numbers[sorted]);
    }
    uint32_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (numbers[i] != numbers[kept - 1])
            numbers[kept++] = numbers[i];
    }
    return kept;
}

struct itemset itemset_copy(struct itemset itemset)
{
    return (struct itemset){duplicate(itemset.literals, itemset.size, sizeof *itemset.literals),
                            itemset.size};
}

struct itemset itemset_union(struct itemset a, struct itemset b)
{
    uint32_t *literals = allocate((size_t)a.size + b.size, sizeof *literals);
    for (uint32_t i = 0; i < a.size; i++)
        literals[i] = a.literals[i];
    for (uint32_t i = 0; i < b.size; i++)
        literals[a.size + i] = b.literals[i];
    return (struct itemset){literals, sort_unique(literals, (size_t)a.size + b.size)};
}

struct itemset itemset_difference(struct itemset whole, struct itemset part)
{
    struct itemset rest = {allocate(whole.size, sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < whole.size; i++) {
        if (!itemset_has(part, whole.literals[i]))
            rest.literals[rest.size++] = whole.literals[i];
    }
    return rest;
}

struct itemset itemset_with(struct itemset itemset, uint32_t literal, uint32_t *space)
{
    for (uint32_t i = 0; i < itemset.size; i++)
        space[i] = itemset.literals[i];
    if (itemset_has(itemset, literal))
        return (struct itemset){space, itemset.size};
    insert_sorted(space, itemset.size, literal);
    return (struct itemset){space, itemset.size + 1};
}

void itemset_renumber(struct itemset itemset, const uint32_t *numbers)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t item = numbers[literal_item(itemset.literals[i])];
        itemset.literals[i] =
            literal_is_absent(itemset.literals[i]) ? literal_absent(item) : literal_present(item);
    }
    sort_unique(itemset.literals, itemset.size);
}

int itemset_compare(struct itemset a, struct itemset b)
{
    for (uint32_t i = 0; i < a.size && i < b.size; i++) {
        if (a.literals[i] != b.literals[i])
            return a.literals[i] < b.literals[i] ? -1 : 1;
    }
    return (a.size > b.size) - (a.size < b.size);
}

bool itemset_has(struct itemset itemset, uint32_t literal)
{
    return sorted_has(itemset.literals, itemset.size, literal);
}

bool itemset_includes(struct itemset whole, struct itemset part)
{
    for (uint32_t i = 0; i < part.size; i++) {
        if (!itemset_has(whole, part.literals[i]))
            return false;
    }
    return true;
}

bool row_has(struct row row, uint32_t item)
{
    return sorted_has(row.items, row.size, item);
}

bool row_supports(struct row row, struct itemset itemset)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (row_has(row, literal_item(itemset.literals[i])) == literal_is_absent(itemset.literals[i]))
            return false;
    }
    return true;
}
