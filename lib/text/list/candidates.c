#include "text/list/candidates.h"

#include "base/memory.h"
#include "base/threads.h"
#include "text/list/list.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { COUNTED_AT_ONCE = 1024 };

struct counting {
    struct tree_input *itemsets;
    struct counter *counter;
    size_t *starts; /* the offset of every COUNTED_AT_ONCE-th itemset, and the end */
};

void candidates_free(struct candidates *candidates)
{
    if (candidates == NULL)
        return;
    free(candidates->itemsets.words);
    if (candidates->items != NULL)
        items_free(candidates->items);
    margins_free(&candidates->margins);
    free(candidates);
}

static void count_some(void *context, size_t part, uint32_t thread)
{
    const struct counting *job = context;
    for (size_t offset = job->starts[part]; offset < job->starts[part + 1];) {
        const size_t start = offset;
        uint64_t unused = 0;
        const struct itemset itemset = tree_input_next(job->itemsets, &offset, &unused);
        tree_input_set_support(job->itemsets, start, counter_support(job->counter, itemset, thread));
    }
}

static void count_all(struct tree_input *itemsets, struct counter *counter)
{
    const size_t parts = (itemsets->count + COUNTED_AT_ONCE - 1) / COUNTED_AT_ONCE;
    struct counting job = {itemsets, counter, allocate(parts + 1, sizeof *job.starts)};
    for (size_t i = 0, offset = 0; i < itemsets->count; i++) {
        uint64_t unused = 0;
        tree_input_next(itemsets, &offset, &unused);
        job.starts[i / COUNTED_AT_ONCE + 1] = offset;
    }
    parallel_for(parts, count_some, &job);
    free(job.starts);
}

static bool count_in_list(void *context, struct itemset itemset, uint64_t *support)
{
    struct candidates *candidates = context;
    const struct tree_input *itemsets = &candidates->itemsets;
    for (size_t offset = 0; offset < itemsets->used;) {
        if (itemset_compare(tree_input_next(itemsets, &offset, support), itemset) == 0)
            return true;
    }
    return false;
}

static bool check_supports(const struct candidates *candidates, const char *name, struct error *error)
{
    const uint64_t rows = candidates->margins.rows;
    if (rows == 0)
        return FAIL(error,
                    "%s: --counted needs one #rows line above 0 in the list; count it with mtv-cands -c",
                    name);
    for (size_t offset = 0; offset < candidates->itemsets.used;) {
        uint64_t support = 0;
        tree_input_next(&candidates->itemsets, &offset, &support);
        if (support > rows)
            return FAIL(error, "%s: a support of %" PRIu64 " is more than the %" PRIu64 " of #rows", name,
                        support, rows);
    }
    return true;
}

/* Numbers the items as data would, and takes the list's word for the margins. */
static bool trust(struct candidates *candidates, const struct list_reader *reader, const char *name,
                  struct error *error)
{
    const uint32_t named = items_count(candidates->items);
    candidates->margins = list_margins(reader);
    if (!check_supports(candidates, name, error) ||
        !add_unnamed_items(candidates->items, list_item_count(reader), error))
        return false;
    uint32_t *numbers = items_sort(candidates->items);
    margins_renumber(&candidates->margins, numbers, named, items_count(candidates->items));
    for (size_t offset = 0; offset < candidates->itemsets.used;) {
        uint64_t unused = 0;
        itemset_renumber(tree_input_next(&candidates->itemsets, &offset, &unused), numbers);
    }
    free(numbers);
    candidates->evidence =
        (struct count_source){candidates->items, &candidates->margins, count_in_list, candidates, NULL};
    return true;
}

static bool read_entries(struct candidates *candidates, struct list_reader *reader, const char *name,
                         bool is_trusted, struct error *error)
{
    struct list_entry entry;
    enum read_status status = READ_OK;
    while ((status = list_read(reader, &entry, error)) == READ_OK) {
        if (is_trusted && entry.stated.kind != STATED_SUPPORT) {
            return FAIL(error,
                        "%s:%" PRIu64 ": --counted needs a support, as a count, beside each itemset; count "
                        "the list with mtv-cands -c",
                        name, entry.line_number);
        }
        tree_input_add(&candidates->itemsets, entry.itemset, is_trusted ? (uint64_t)entry.stated.value : 0);
    }
    return status == READ_END && (!is_trusted || trust(candidates, reader, name, error));
}

/* Takes over `items`. */
static struct candidates *read_candidates(const char *path, struct items *items, bool is_trusted,
                                          struct error *error)
{
    struct candidates *candidates = allocate(1, sizeof *candidates);
    candidates->items = items;
    struct input *input = input_open(path, error);
    bool was_read = false;
    if (input != NULL) {
        struct list_reader *reader = list_reader_new(
            input, items, (struct list_options){.add_items = is_trusted, .warn_if_empty = true});
        was_read = read_entries(candidates, reader, input->name, is_trusted, error);
        list_reader_free(reader);
        input_close(input);
    }
    if (was_read)
        return candidates;
    candidates_free(candidates);
    return NULL;
}

struct candidates *candidates_count(const char *path, const struct items *items, struct counter *counter,
                                    struct error *error)
{
    struct candidates *candidates = read_candidates(path, items_copy(items), false, error);
    if (candidates != NULL)
        count_all(&candidates->itemsets, counter);
    return candidates;
}

struct candidates *candidates_trust(const char *path, struct error *error)
{
    return read_candidates(path, items_new(), true, error);
}
