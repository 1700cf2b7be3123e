/* mtv-report: results for people, as a table, a page, JSON or CSV. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/forms/forms.h"
#include "mtv-report/kinds.h"
#include "mtv-report/options.h"

/* A file of no other kind is taken for a model, whose reader names what is wrong with it. */
static const struct {
    const char *name;
    void (*describe)(struct section *section, const struct request *request);
} kinds[] = {
    {"rules", describe_rules},   {"links", describe_links},  {"segments", describe_segments},
    {"score", describe_unusual}, {"model", describe_themes},
};

static struct section *describe(const char *path, const struct options *options, bool is_first)
{
    struct error error;
    struct model_text text;
    if (!model_text_load(&text, path, &error))
        die(&error);
    const struct request request = {.text = &text,
                                    .data_path = options->data_path,
                                    .tests_path = options->tests_path,
                                    .is_whole = options->all || options->flat || options->html,
                                    .is_flat = options->flat,
                                    .is_first = is_first,
                                    .is_page = options->html,
                                    .width = (size_t)options->width};
    struct section *section = pool_allocate(1, sizeof *section);
    section->data = put_object(NULL, NULL);
    size_t kind = 0;
    while (kind + 1 < LENGTH(kinds) && !result_is(&text, kinds[kind].name))
        kind++;
    kinds[kind].describe(section, &request);
    free(text.bytes);
    return section;
}

int main(int argc, char **argv)
{
    const struct options options = report_parse(argc, argv);
    struct section *first = describe(options.model_path, &options, true);
    struct section *last = first;
    for (size_t i = 0; i < options.with.count; i++) {
        last->next = describe(options.with.values[i], &options, false);
        last = last->next;
    }

    struct output *output = output_open_or_die(options.output_path, OUTPUT_TEXT);
    if (options.html)
        write_page(output, options.title, first);
    else if (options.json)
        write_json(output, options.title, first);
    else if (options.csv)
        write_csv(output, first);
    else
        write_table(output, options.title, first, (size_t)options.width);
    pool_release();
    return output_close(output);
}
