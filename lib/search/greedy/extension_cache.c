#include "search/greedy/extension_cache.h"

#include "base/memory.h"

static void generation_free(struct generation *generation)
{
    for (size_t number = 0; number < generation->table.count; number++) {
        free(generation->entries[number].notable);
        free(generation->entries[number].best);
    }
    itemset_table_free(&generation->table);
    free(generation->entries);
}

void extension_cache_free(struct extension_cache *cache)
{
    generation_free(&cache->young);
    generation_free(&cache->old);
}

size_t extension_cache_recall(struct extension_cache *cache, struct itemset itemset)
{
    struct generation *young = &cache->young;
    const size_t count = young->table.count;
    const size_t number = itemset_table_add(&young->table, itemset);
    if (number < count)
        return number;
    RESERVE(young->entries, young->capacity, number + 1);
    young->entries[number] = (struct cache_entry){0};
    const size_t old_number = itemset_table_find(&cache->old.table, itemset);
    if (old_number != SIZE_MAX) {
        young->entries[number] = cache->old.entries[old_number];
        cache->old.entries[old_number] = (struct cache_entry){0};
    }
    return number;
}

void extension_cache_age(struct extension_cache *cache)
{
    generation_free(&cache->old);
    *cache = (struct extension_cache){.old = cache->young};
}
