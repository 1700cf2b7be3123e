/* mtv-step: adds the most informative itemsets to a model. */
#include "base/halt.h"
#include "base/memory.h"
#include "cli/tool.h"
#include "data/copies.h"
#include "mtv-step/options.h"
#include "search/stand_ins.h"
#include "text/fields.h"
#include "text/list/candidates.h"
#include "text/list/list.h"
#include "text/model/file.h"

#include <inttypes.h>
#include <math.h>

static struct candidates *read_candidates(const struct settings *settings, const struct counted_data *data)
{
    if (settings->candidates_path == NULL)
        return NULL;
    struct error error;
    struct candidates *candidates =
        data != NULL
            ? candidates_count(settings->candidates_path, data->dataset->items, data->counter, &error)
            : candidates_trust(settings->candidates_path, &error);
    if (candidates == NULL)
        die(&error);
    return candidates;
}

/* A whole model goes on as it is, unless the data or the options say something else than it does. */
static struct model *starting_model(const struct settings *settings, const struct count_source *evidence)
{
    struct error error;
    struct model_text text = {.state = MODEL_PLAIN_LIST};
    if (settings->model_path != NULL && !model_text_load(&text, settings->model_path, &error))
        die(&error);
    if (text.state == MODEL_CUT && !model_text_refuse(&text, &error))
        die(&error);
    struct model_spec *spec = spec_or_die(&settings->spec, evidence, &text, settings->model_path != NULL);
    struct model *model = text.state == MODEL_WHOLE ? model_from_text(&text, &error) : NULL;
    if (model == NULL && text.state == MODEL_WHOLE)
        die(&error);
    if (model == NULL || !spec_matches(spec, model)) {
        if (model != NULL)
            notice("%s: the model was made from other data or knowledge, so it is fitted anew", text.name);
        model_free(model);
        model = spec_fit(spec, &error);
    }
    if (model == NULL)
        die(&error);
    model_set_score(model, spec->score);
    margins_take_sizes(&model->margins, &spec->margins); /* a stored model may lack them */
    spec_free(spec);
    free(text.bytes);
    return model;
}

/* Leaves out of the search each column that another stands in for. */
static void leave_out_columns(struct space *space, const struct model *model)
{
    const struct items *items = model->items;
    uint32_t *stand_ins = stand_ins_find(model, space->counter);
    for (uint32_t column = 0; column < items_attribute_count(items); column++) {
        if (stand_ins[column] == NO_ATTRIBUTE)
            continue;
        notice("the search leaves out the column '%s' in favour of '%s', since one fixes the other",
               items_attribute_name(items, column), items_attribute_name(items, stand_ins[column]));
        space->is_left_out =
            space->is_left_out != NULL ? space->is_left_out : allocate(items_count(items), sizeof(bool));
        for (uint32_t item = 0; item < items_count(items); item++)
            space->is_left_out[item] |= items_attribute(items, item) == column;
    }
    free(stand_ins);
}

static struct space define_space(const struct settings *settings, const struct model *model,
                                 const struct counted_data *data, struct candidates *candidates)
{
    struct space space = {.min_support = share_of(settings->min_support, model->margins.rows),
                          .max_size = (uint32_t)settings->max_size,
                          .absent = settings->absent};
    struct error error;
    if (settings->containing != NULL &&
        !itemset_parse(settings->containing, model->items, &space.base, &error))
        die_input("--containing: %s", error.message);
    if (candidates != NULL)
        space_take_list(&space, model, &candidates->itemsets);
    else if (data != NULL)
        space.counter = data->counter;
    if (space.counter != NULL && !settings->search.paper)
        leave_out_columns(&space, model);
    return space;
}

static void show_progress(const struct model *model)
{
    progress("%" PRIu32 " itemsets, %s %.0f bits", model->summary_count, score_names[model->score],
             model_score(model, model->score));
}

static void write_top(struct output *output, struct model *model, const struct space *space,
                      const struct settings *settings)
{
    uint32_t count = 0;
    struct suggestion *suggestions =
        search_suggest(model, space, &settings->search, (uint32_t)settings->top, &count);
    if (halt_requested() != HALT_NONE)
        notice("the search was stopped early, so better itemsets may be missing");
    write_kind(output, "top");
    write_count_line(output, "rows", model->margins.rows);
    write_columns(output, SUMMARY_COLUMNS "\tmerit");
    for (uint32_t i = 0; i < count; i++) {
        write_summary_fields(output, model, &suggestions[i].constraint);
        output_format(output, "\t%.6f\n", suggestions[i].merit);
        constraint_free(&suggestions[i].constraint);
    }
    free(suggestions);
}

static void write_grown(struct output *output, struct model *model, const struct space *space,
                        struct search_options options)
{
    struct error error;
    options.on_step = progress_is_shown() ? show_progress : NULL;
    if (!search_grow(model, space, &options, &error))
        die(&error);
    progress_clear();
    if (!model_is_polished(model))
        notice("the fit was cut short, so the model's estimates are rough; -m with -k 0 finishes it");
    model_write(output, model);
}

int main(int argc, char **argv)
{
    const struct settings settings = step_parse(argc, argv);
    struct output *output = output_open_or_die(settings.line.output_path, OUTPUT_TEXT);
    if (isfinite(settings.time_limit))
        halt_after(settings.time_limit);
    struct counted_data *data = settings.counted ? NULL : counted_data_or_die(settings.data_path);
    struct candidates *candidates = read_candidates(&settings, data);
    halt_on_signals();
    struct error warning;
    if (data != NULL && copies_exceed_chance(data->dataset, &warning))
        notice("%s", warning.message);

    struct model *model = starting_model(&settings, data != NULL ? &data->evidence : &candidates->evidence);
    struct space space = define_space(&settings, model, data, candidates);
    if (settings.top > 0)
        write_top(output, model, &space, &settings);
    else
        write_grown(output, model, &space, settings.search);

    space_free(&space);
    model_free(model);
    candidates_free(candidates);
    counted_data_free(data);
    return output_close(output);
}
