#include "mtv-score/shortlist.h"

#include "base/memory.h"

#include <string.h>

bool row_shortlist_wants(const struct row_shortlist *list, double surprise)
{
    return list->heap.count < list->most || surprise > -list->heap.at[0].priority;
}

void row_shortlist_offer(struct row_shortlist *list, struct scored_row scored)
{
    if (!row_shortlist_wants(list, scored.surprise))
        return;
    uint32_t place = (uint32_t)list->heap.count;
    if (place < list->most) {
        RESERVE(list->rows, list->capacity, (size_t)place + 1);
    } else {
        place = heap_pop(&list->heap).index;
        free(list->rows[place].numbers);
    }
    const size_t numbers_size = list->number_count * sizeof(double),
                 items_size = scored.size * sizeof(uint32_t);
    char *block = allocate(numbers_size + items_size + strlen(scored.name) + 1, 1);
    scored.numbers = memcpy(block, scored.numbers, numbers_size);
    scored.items = memcpy(block + numbers_size, scored.items, items_size);
    scored.name = memcpy(block + numbers_size + items_size, scored.name, strlen(scored.name) + 1);
    list->rows[place] = scored;
    heap_push(&list->heap, (struct ranked){.priority = -scored.surprise, .index = place});
}

static int compare_rows(const void *a, const void *b)
{
    const struct scored_row *left = a, *right = b;
    if (left->surprise != right->surprise)
        return left->surprise > right->surprise ? -1 : 1;
    return (left->number > right->number) - (left->number < right->number);
}

void row_shortlist_sort(struct row_shortlist *list)
{
    if (list->heap.count > 0)
        qsort(list->rows, list->heap.count, sizeof *list->rows, compare_rows);
}

void row_shortlist_free(struct row_shortlist *list)
{
    for (size_t i = 0; i < list->heap.count; i++)
        free(list->rows[i].numbers);
    free(list->rows);
    free(list->heap.at);
}
