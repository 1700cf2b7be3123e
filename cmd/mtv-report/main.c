/* mtv-report: a model for people, as a table, a page, JSON or CSV. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/export.h"
#include "mtv-report/options.h"
#include "mtv-report/page/page.h"
#include "mtv-report/rules/report.h"
#include "mtv-report/table.h"
#include "mtv-report/themes/themes.h"
#include "mtv-report/verdicts.h"
#include "rules/file.h"
#include "text/model/file.h"

static struct dataset *load_dataset_or_die(const char *path, const struct model *model)
{
    struct error error;
    struct dataset *dataset = dataset_load_numbered(path, model->items, &error);
    if (dataset == NULL)
        die(&error);
    if (dataset->row_count == 0)
        die_input("%s: has no rows; leave out -d to report the model alone", path);
    const uint32_t strangers = items_count(dataset->items) - items_count(model->items);
    if (strangers > 0)
        notice("%s: the model lacks %u of its items, such as '%s'", path, strangers,
               items_name(dataset->items, items_count(model->items)));
    return dataset;
}

static void write_report(struct output *output, const struct report *report, const struct options *options)
{
    const struct listing listing = listing_of(report, !options->flat);
    if (options->html)
        write_page(output, report, listing);
    else if (options->json)
        write_json(output, report);
    else if (options->csv)
        write_csv(output, report);
    else
        write_table(output, report, listing, (size_t)options->width, options->all);
}

int main(int argc, char **argv)
{
    const struct options options = report_parse(argc, argv);
    struct error error;
    struct model_text text;
    if (!model_text_load(&text, options.model_path, &error))
        die(&error);
    if (text_has_rules(&text))
        return report_rules(&text,
                            &(struct rules_request){options.data_path, options.tests_path,
                                                    options.output_path, options.title, (size_t)options.width,
                                                    options.html, options.json, options.csv});
    struct model *model = model_from_text(&text, &error);
    free(text.bytes);
    if (model == NULL)
        die(&error);
    struct dataset *dataset =
        options.data_path != NULL ? load_dataset_or_die(options.data_path, model) : NULL;
    struct report report = report_of(model, dataset, options.title);
    if (options.tests_path != NULL && !verdicts_load(&report, options.tests_path, &error))
        die(&error);
    if (!themes_find(&report, &error))
        die(&error);

    struct output *output = output_open_or_die(options.output_path, OUTPUT_TEXT);
    write_report(output, &report, &options);
    report_free(&report);
    if (dataset != NULL)
        dataset_free(dataset);
    model_free(model);
    return output_close(output);
}
