#include "text/model/spec_options.h"

#include "base/memory.h"
#include "cli/tool.h"

#include <inttypes.h>
#include <string.h>

/* Sizes link all items, so a step takes time for each item and each range of sizes. Among more items, chance
 * puts hardly any two together, and real pairs stand out anyway. Fewer ranges blur what the sizes predict. */
enum { MOST_SIZED_ITEMS = 2000, MOST_SIZE_BINS = 16 };

void spec_options_check(struct spec_options *options)
{
    struct background_choice *choice = &options->background;
    choice->has_kinds = options->kinds != NULL;
    options->is_auto = choice->has_kinds && strcmp(options->kinds, "auto") == 0;
    if (choice->has_kinds && !options->is_auto && !background_parse(options->kinds, &choice->kinds))
        die_usage("--background takes auto, none, or any of items, sizes, attributes and exclusive joined by "
                  "commas, not '%s'",
                  options->kinds);
}

static bool count_in_data(void *counter, struct itemset itemset, uint64_t *support)
{
    *support = counter_support(counter, itemset, 0);
    return true;
}

struct counted_data *counted_data_or_die(const char *path)
{
    struct error error;
    struct dataset *dataset = dataset_load(path, &error);
    if (dataset == NULL)
        die(&error);
    if (dataset->row_count == 0)
        die_input("%s: the data has no rows",
                  path == NULL || strcmp(path, "-") == 0 ? "standard input" : path);
    struct counted_data *data = allocate(1, sizeof *data);
    data->dataset = dataset;
    data->counter = counter_new(dataset);
    data->margins = margins_of(dataset);
    data->evidence =
        (struct count_source){dataset->items, &data->margins, count_in_data, data->counter, dataset};
    return data;
}

void counted_data_free(struct counted_data *data)
{
    if (data == NULL)
        return;
    counter_free(data->counter);
    dataset_free(data->dataset);
    margins_free(&data->margins);
    free(data);
}

static void read_known_or_die(struct model_spec *spec, const char *path)
{
    struct error error;
    struct model_text text;
    if (!model_text_load(&text, path, &error) || !spec_read(spec, &text, true, &error))
        die(&error);
    free(text.bytes);
}

/* Among small orders, pairs stand out only from what row sizes predict, and items that never meet are no
 * exclusive set. */
static struct background_choice choose_background(const struct spec_options *options,
                                                  const struct count_source *evidence)
{
    struct background_choice choice = options->background;
    if (!options->is_auto)
        return choice;
    if (evidence == NULL || evidence->dataset == NULL)
        die_usage("-b auto looks at the rows; give the data with -d");
    choice.kinds = BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES;
    if (!margins_show_small_orders(evidence->margins, evidence->items)) {
        choice.kinds |= BACKGROUND_EXCLUSIVE;
    } else if (items_count(evidence->items) <= MOST_SIZED_ITEMS) {
        choice.kinds |= BACKGROUND_SIZES;
        if (!choice.has_size_bins && evidence->margins->size_count > MOST_SIZE_BINS)
            choice.size_bins = MOST_SIZE_BINS;
    }
    return choice;
}

struct model_spec *spec_or_die(const struct spec_options *options, const struct count_source *evidence,
                               const struct model_text *texts, size_t text_count)
{
    struct error error;
    struct model_spec *spec = spec_new(evidence, choose_background(options, evidence));
    for (size_t i = 0; i < text_count; i++) {
        if (!spec_read(spec, &texts[i], false, &error))
            die(&error);
    }
    if (options->known_path != NULL)
        read_known_or_die(spec, options->known_path);
    if (options->background.has_size_bins && (spec->background.kinds & BACKGROUND_SIZES) == 0)
        die_usage("--size-bins needs the background sizes, as in -b items,sizes");
    if (options->has_score)
        spec->score = (enum score_kind)options->score;
    if (!spec_finish(spec, &error))
        die(&error);

    if (spec->lost_facts > 0 && options->known_path == NULL)
        notice("%" PRIu32 " known itemsets or rules were cut off the model; give them again with --known",
               spec->lost_facts);
    if (spec_unknown_items(spec) > 0) {
        notice("no frequency is given for %" PRIu32 " of the %" PRIu32
               " items, so the background leaves them open; "
               "list them singly, or give the data with -d",
               spec_unknown_items(spec), items_count(spec->items));
    }
    return spec;
}
