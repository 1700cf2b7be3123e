#include "mtv-cands/recount.h"

#include "base/memory.h"
#include "base/threads.h"
#include "cli/tool.h"
#include "data/counter.h"
#include "text/labels.h"
#include "text/list/batch.h"

#include <inttypes.h>
#include <string.h>

enum {
    BATCH_SIZE = 4096, /* itemsets that are read before they are counted */
    TASK_SIZE = 64,    /* of those, for one thread at a time */
};

struct recount {
    struct recount_options options;
    struct input *input;
    struct list_reader *reader;
    struct labels *labels;
    struct items *ids;   /* what the list calls its items, if there are labels */
    struct items *items; /* the data's, followed by the unknown ones */
    uint32_t known_count;
    struct counter *counter;

    struct batch batch;
    uint32_t supports[BATCH_SIZE];
};

/* Unknown items come last in an itemset, and are in no row. */
static uint32_t support_of(const struct recount *recount, struct itemset itemset, uint32_t thread)
{
    for (; itemset.size > 0; itemset.size--) {
        const uint32_t last = itemset.literals[itemset.size - 1];
        if (literal_item(last) < recount->known_count)
            break;
        if (!literal_is_absent(last))
            return 0;
    }
    return counter_support(recount->counter, itemset, thread);
}

static void count_task(void *context, size_t task, uint32_t thread)
{
    struct recount *recount = context;
    for (size_t i = task * TASK_SIZE; i < MIN((task + 1) * TASK_SIZE, recount->batch.count); i++)
        recount->supports[i] = support_of(recount, recount->batch.itemsets[i], thread);
}

static void count_batch(struct recount *recount, struct result *result)
{
    parallel_for((recount->batch.count + TASK_SIZE - 1) / TASK_SIZE, count_task, recount);
    for (size_t i = 0; i < recount->batch.count; i++)
        result_add(result, recount->batch.itemsets[i], recount->supports[i]);
    batch_clear(&recount->batch);
}

static uint32_t labelled_literal(struct recount *recount, uint32_t literal, uint64_t line_number)
{
    const char *id = items_name(recount->ids, literal_item(literal));
    const char *name = labels_name(recount->labels, id, strlen(id));
    if (name == NULL)
        die_input("%s:%" PRIu64 ": '%.200s' has no label in %s", recount->input->name, line_number, id,
                  recount->options.labels_path);
    const uint32_t item = items_add(recount->items, name, strlen(name));
    if (item >= recount->known_count && !recount->options.allow_unknown)
        die_input("%s:%" PRIu64
                  ": unknown item '%.200s', the label of %.200s; were the labels made from this data?",
                  recount->input->name, line_number, name, id);
    return literal_is_absent(literal) ? literal_absent(item) : literal_present(item);
}

static void add_to_batch(struct recount *recount, const struct list_entry *entry)
{
    batch_add(&recount->batch, entry->itemset);
    if (recount->labels == NULL)
        return;
    struct itemset *itemset = &recount->batch.itemsets[recount->batch.count - 1];
    for (uint32_t i = 0; i < itemset->size; i++)
        itemset->literals[i] = labelled_literal(recount, itemset->literals[i], entry->line_number);
    itemset->size = sort_unique(itemset->literals, itemset->size);
}

static struct recount *recount_new_or_die(const struct dataset *dataset, struct recount_options options)
{
    struct error error;
    struct recount *recount = allocate(1, sizeof *recount);
    recount->options = options;
    recount->input = input_open_or_die(options.list_path);
    recount->items = items_copy(dataset->items);
    recount->known_count = items_count(dataset->items);
    recount->counter = counter_new(dataset);
    if (options.labels_path != NULL) {
        recount->labels = labels_load(options.labels_path, &error);
        if (recount->labels == NULL)
            die(&error);
        recount->ids = items_new();
    }
    const struct list_options list_options = {.warn_if_empty = true,
                                              .add_items = recount->ids != NULL || options.allow_unknown};
    recount->reader =
        list_reader_new(recount->input, recount->ids != NULL ? recount->ids : recount->items, list_options);
    return recount;
}

static void recount_free(struct recount *recount)
{
    list_reader_free(recount->reader);
    input_close(recount->input);
    labels_free(recount->labels);
    items_free(recount->ids);
    items_free(recount->items);
    counter_free(recount->counter);
    free(recount);
}

/* The `#margin` lines of the list may have given attributes to items. Only the data's count. */
static void restore_attributes(struct items *items, const struct items *original)
{
    for (uint32_t item = 0; item < items_count(original); item++)
        items_set_attribute(items, item, items_attribute_name(original, items_attribute(original, item)));
}

void recount_or_die(const struct dataset *dataset, struct recount_options options, struct wishes wishes,
                    struct output *output)
{
    struct recount *recount = recount_new_or_die(dataset, options);
    struct totals totals = {recount->items, recount->known_count, margins_of(dataset)};
    struct result *result = result_begin(output, &totals, wishes);
    struct list_entry entry;
    struct error error;
    enum read_status status = READ_OK;
    while ((status = list_read(recount->reader, &entry, &error)) == READ_OK) {
        add_to_batch(recount, &entry);
        const bool would_wait = list_may_wait(recount->reader);
        if (would_wait || recount->batch.count == BATCH_SIZE)
            count_batch(recount, result);
        if (would_wait)
            result_flush(result);
    }
    if (status == READ_FAILED)
        die(&error);
    count_batch(recount, result);
    restore_attributes(recount->items, dataset->items);
    result_finish(result);
    margins_free(&totals.margins);
    recount_free(recount);
}
