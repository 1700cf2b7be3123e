#include "mtv-cands/merge.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "data/itemset_table.h"
#include "text/fields.h"
#include "text/list/list.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define SAME_LIST_CURE "count one list on every shard, with -c LIST --allow-unknown and no -s"

/* What the lists read so far say of an itemset. */
struct tally {
    uint64_t support;
    uint64_t last_support; /* in the last list that had it */
    size_t lists;          /* that had it; they are the first ones */
};

/* An array of numbers that grows by zeros. */
struct counts {
    uint64_t *of;
    size_t length, capacity;
};

struct merger {
    struct items *items;
    struct itemset_table itemsets;
    uint32_t *literals; /* scratch */
    size_t literal_capacity;

    size_t lists; /* read to their end */
    const char *first_name;
    uint64_t rows;
    struct tally *tallies;
    size_t tally_capacity;
    struct counts item_supports; /* an item that a shard lacks is in none of its rows */
    struct counts sizes;
};

/* One list. It has its own items, since another shard may lack them or disagree about their attributes. */
struct shard {
    struct input *input;
    struct list_reader *reader;
    struct items *items;
    uint32_t *merged_items; /* by item */
    size_t merged_count, merged_capacity;
};

static struct shard shard_open_or_die(const char *path)
{
    struct shard shard = {.input = input_open_or_die(path), .items = items_new()};
    RESERVE(shard.merged_items, shard.merged_capacity, 1);
    shard.reader = list_reader_new(shard.input, shard.items,
                                   (struct list_options){.add_items = true, .warn_if_empty = true});
    return shard;
}

static void shard_close(struct shard *shard)
{
    list_reader_free(shard->reader);
    input_close(shard->input);
    items_free(shard->items);
    free(shard->merged_items);
}

static void merger_free(struct merger *merger)
{
    items_free(merger->items);
    itemset_table_free(&merger->itemsets);
    free(merger->literals);
    free(merger->tallies);
    free(merger->item_supports.of);
    free(merger->sizes.of);
}

static struct itemset renumbered(struct merger *merger, struct itemset itemset, const uint32_t *numbers)
{
    RESERVE(merger->literals, merger->literal_capacity, itemset.size);
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t item = numbers[literal_item(itemset.literals[i])];
        merger->literals[i] =
            literal_is_absent(itemset.literals[i]) ? literal_absent(item) : literal_present(item);
    }
    return (struct itemset){merger->literals, sort_unique(merger->literals, itemset.size)};
}

/* Reads the next itemset into the table and gives its number there. False at the end of the list. */
static bool merge_next_or_die(struct merger *merger, struct shard *shard, struct list_entry *entry,
                              size_t *number)
{
    struct error error;
    const enum read_status status = list_read(shard->reader, entry, &error);
    if (status == READ_FAILED)
        die(&error);
    while (shard->merged_count < items_count(shard->items)) {
        const char *name = items_name(shard->items, (uint32_t)shard->merged_count);
        RESERVE(shard->merged_items, shard->merged_capacity, shard->merged_count + 1);
        shard->merged_items[shard->merged_count++] = items_add(merger->items, name, strlen(name));
    }
    if (status == READ_OK)
        *number =
            itemset_table_add(&merger->itemsets, renumbered(merger, entry->itemset, shard->merged_items));
    return status == READ_OK;
}

void unite_or_die(char *const *paths, size_t count, struct wishes wishes, struct output *output)
{
    struct merger merger = {.items = items_new()};
    for (size_t i = 0; i < count; i++) {
        struct shard shard = shard_open_or_die(paths[i]);
        struct list_entry entry;
        size_t number = 0;
        while (merge_next_or_die(&merger, &shard, &entry, &number))
            continue;
        shard_close(&shard);
    }
    uint32_t *numbers = items_sort(merger.items);
    write_kind(output, "cands");
    write_columns(output, "itemset\tsupport");
    for (size_t i = 0; i < merger.itemsets.count; i++) {
        const struct itemset itemset = itemset_table_get(&merger.itemsets, i);
        if (itemset.size >= wishes.min_size && itemset.size <= wishes.max_size) {
            write_itemset(output, merger.items, renumbered(&merger, itemset, numbers));
            output_string(output, "\tNA\n");
        }
    }
    free(numbers);
    merger_free(&merger);
}

static _Noreturn void die_lacking(const struct merger *merger, size_t number, const char *has,
                                  const char *lacks)
{
    struct output *itemset = output_to_memory();
    write_itemset(itemset, merger->items, itemset_table_get(&merger->itemsets, number));
    die_input("%s has no count of '%.200s', which %s has; " SAME_LIST_CURE, lacks, output_text(itemset, NULL),
              has);
}

/* Returns the highest support in the list. */
static uint64_t add_supports(struct merger *merger, struct shard *shard)
{
    const char *name = shard->input->name;
    uint64_t highest = 0;
    struct list_entry entry;
    size_t number = 0;
    for (size_t known = merger->itemsets.count; merge_next_or_die(merger, shard, &entry, &number);) {
        if (entry.stated.kind != STATED_SUPPORT || entry.stated.value > COUNT_LIMIT)
            die_input("%s:%" PRIu64 ": the itemset has no support to add; " SAME_LIST_CURE, name,
                      entry.line_number);
        if (number == known) {
            if (merger->lists > 0)
                die_lacking(merger, number, name, merger->first_name);
            RESERVE(merger->tallies, merger->tally_capacity, ++known);
            merger->tallies[number] = (struct tally){0};
        }
        const uint64_t support = (uint64_t)entry.stated.value;
        struct tally *tally = &merger->tallies[number];
        if (tally->lists == merger->lists)
            *tally = (struct tally){tally->support + support, support, merger->lists + 1};
        else if (support != tally->last_support)
            die_input("%s:%" PRIu64
                      ": an earlier line gives this itemset another support; name each shard's list "
                      "by itself",
                      name, entry.line_number);
        highest = MAX(highest, support);
    }
    for (number = 0; number < merger->itemsets.count; number++) {
        if (merger->tallies[number].lists == merger->lists)
            die_lacking(merger, number, merger->first_name, name);
    }
    return highest;
}

static void lengthen(struct counts *counts, size_t length)
{
    RESERVE(counts->of, counts->capacity, length);
    while (counts->length < length)
        counts->of[counts->length++] = 0;
}

static void merge_attribute(struct merger *merger, const struct shard *shard, uint32_t item, uint64_t support)
{
    const uint32_t merged = shard->merged_items[item];
    const char *attribute = items_attribute_name(shard->items, items_attribute(shard->items, item));
    const char *earlier = items_attribute_name(merger->items, items_attribute(merger->items, merged));
    const bool differ = attribute != NULL && earlier != NULL ? strcmp(attribute, earlier) != 0
                        : attribute != NULL                  ? merger->item_supports.of[merged] > 0
                                                             : earlier != NULL && support > 0;
    if (differ)
        die_input(
            "%s: '%.200s' is not a value of the same attribute in every shard; convert the shards alike",
            shard->input->name, items_name(shard->items, item));
    if (attribute != NULL)
        items_set_attribute(merger->items, merged, attribute);
}

/* False unless the items' supports add up to the rows' sizes, which shows that no line of either is lost. */
static bool add_margins(struct merger *merger, const struct shard *shard, const struct margins *margins)
{
    lengthen(&merger->item_supports, items_count(merger->items));
    lengthen(&merger->sizes, margins->size_count);
    uint64_t cells = 0;
    for (uint32_t item = 0; item < items_count(shard->items); item++) {
        const double frequency = margins->frequencies[item];
        const uint64_t support = isnan(frequency) ? 0 : (uint64_t)round(frequency * (double)margins->rows);
        merge_attribute(merger, shard, item, support);
        merger->item_supports.of[shard->merged_items[item]] += support;
        cells += support;
    }
    for (uint32_t size = 0; size < margins->size_count; size++) {
        merger->sizes.of[size] += margins->sizes[size];
        cells -= size * margins->sizes[size];
    }
    return cells == 0 && (margins->sizes != NULL || margins->rows == 0);
}

/* Returns whether the list has all its margins. */
static bool add_shard(struct merger *merger, const char *path)
{
    struct shard shard = shard_open_or_die(path);
    const char *name = shard.input->name;
    if (merger->lists == 0)
        merger->first_name = name;
    const uint64_t highest = add_supports(merger, &shard);
    struct margins margins = list_margins(shard.reader);
    if (!list_has_rows(shard.reader))
        die_input("%s: a list to sum needs one '#rows' line; is this the output of mtv-cands for one shard?",
                  name);
    if (highest > margins.rows)
        die_input("%s: the support %" PRIu64 " is more than the list's %" PRIu64 " rows", name, highest,
                  margins.rows);
    const bool is_complete = add_margins(merger, &shard, &margins);
    if (!is_complete)
        notice("%s: lacks some of the '#margin' and '#size' lines that end a list of mtv-cands; the sum has "
               "none",
               name);
    merger->rows += margins.rows;
    merger->lists++;
    if ((double)merger->rows > COUNT_LIMIT)
        die_input("%s: the lists have more rows than the limit of 2^53", name);
    margins_free(&margins);
    shard_close(&shard);
    return is_complete;
}

void sum_or_die(char *const *paths, size_t count, struct wishes wishes, struct output *output)
{
    struct merger merger = {.items = items_new()};

    bool has_margins = add_shard(&merger, paths[0]);
    for (size_t i = 1; i < count; i++)
        has_margins = add_shard(&merger, paths[i]) && has_margins;

    uint32_t *numbers = items_sort(merger.items);
    struct totals totals = {
        merger.items, items_count(merger.items), {.rows = merger.rows, .sizes = merger.sizes.of}};
    totals.margins.size_count = has_margins ? (uint32_t)merger.sizes.length : 0;
    totals.margins.frequencies = allocate(totals.item_count, sizeof *totals.margins.frequencies);
    for (uint32_t item = 0; item < totals.item_count; item++)
        totals.margins.frequencies[numbers[item]] =
            has_margins ? (double)merger.item_supports.of[item] / (double)MAX(merger.rows, 1) : NAN;

    struct result *result = result_begin(output, &totals, wishes);
    for (size_t i = 0; i < merger.itemsets.count; i++)
        result_add(result, renumbered(&merger, itemset_table_get(&merger.itemsets, i), numbers),
                   merger.tallies[i].support);
    result_finish(result);
    free(totals.margins.frequencies);
    free(numbers);
    merger_free(&merger);
}
