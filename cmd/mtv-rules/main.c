/* mtv-rules: the few itemsets that tell the values of a target apart. */
#include "base/halt.h"
#include "base/memory.h"
#include "cli/tool.h"
#include "data/copies.h"
#include "mtv-rules/options.h"
#include "rules/file.h"
#include "rules/learn.h"
#include "text/list/list.h"

#include <inttypes.h>
#include <math.h>

/* A miner's itemsets hold the target's items too. What is left without them is the candidate. */
static void add_candidate(struct itemset_table *listed, struct itemset itemset, const struct target *target)
{
    struct itemset rest = {allocate(itemset.size, sizeof *rest.literals), 0};
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (!target_owns(target, literal_item(itemset.literals[i])))
            rest.literals[rest.size++] = itemset.literals[i];
    }
    if (rest.size > 0)
        itemset_table_add(listed, rest);
    free(rest.literals);
}

static struct itemset_table read_candidates_or_die(const char *path, struct items *items,
                                                   const struct target *target)
{
    struct error error;
    struct input *input = input_open_or_die(path);
    struct list_reader *reader = list_reader_new(input, items, (struct list_options){.warn_if_empty = true});
    struct itemset_table listed = {0};
    struct list_entry entry;
    enum read_status status = READ_OK;
    while ((status = list_read(reader, &entry, &error)) == READ_OK)
        add_candidate(&listed, entry.itemset, target);
    if (status == READ_FAILED)
        die(&error);
    list_reader_free(reader);
    input_close(input);
    return listed;
}

static void tell_left_out(const struct rules *rules, uint32_t row_count)
{
    const char *column = items_attribute_name(rules->items, rules->target.attribute);
    if (rules->lone_rows > 0)
        notice("left out %" PRIu64 " of %" PRIu32
               " rows, which have only '%.200s': no row is empty, so those "
               "were sure to have it",
               rules->lone_rows, row_count, target_name(&rules->target, rules->items));
    else if (rules->rows < row_count)
        notice("left out %" PRIu64 " of %" PRIu32 " rows, in which '%.200s' is missing",
               row_count - rules->rows, row_count, column);
}

static void show_progress(const struct rules *rules)
{
    progress("%" PRIu32 " rules, mdl %.0f bits", rules->count, rules->mdl);
}

int main(int argc, char **argv)
{
    const struct settings settings = rules_parse(argc, argv);
    struct output *output = output_open_or_die(settings.line.output_path, OUTPUT_TEXT);
    if (isfinite(settings.time_limit))
        halt_after(settings.time_limit);
    struct error error;
    struct target target;
    struct columns columns = {0};
    struct dataset *dataset = dataset_load_whole(settings.data_path, &error);
    if (dataset == NULL || !target_find(&target, dataset, settings.target, &error) ||
        (settings.ranges && settings.candidates_path == NULL &&
         !columns_make(&columns, dataset, UINT32_MAX, &error)))
        die(&error);
    if (copies_exceed_chance(dataset, &error))
        notice("%s", error.message);
    struct itemset_table listed = {0};
    if (settings.candidates_path != NULL)
        listed = read_candidates_or_die(settings.candidates_path, dataset->items, &target);
    halt_on_signals();

    const struct learning_options options = {
        .space = {.listed = settings.candidates_path != NULL ? &listed : NULL,
                  .min_support = settings.min_support,
                  .max_size = (uint32_t)settings.max_size,
                  .absent = settings.absent},
        .columns = &columns,
        .effort = (uint32_t)settings.effort,
        .most_rules = settings.most_rules,
        .on_step = show_progress,
    };
    struct rules *rules = rules_learn(dataset, target, &options);
    progress_clear();
    tell_left_out(rules, dataset->row_count);
    rules_write(output, rules);

    rules_free(rules);
    itemset_table_free(&listed);
    columns_free(&columns);
    dataset_free(dataset);
    return output_close(output);
}
