/* mtv-report: a result for people, as a table, a page, JSON or CSV. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/forms/forms.h"
#include "mtv-report/kinds.h"
#include "mtv-report/options.h"
#include "rules/file.h"

static struct section describe(const char *path, const struct options *options)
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
                                    .is_page = options->html,
                                    .width = (size_t)options->width};
    struct section section = {.data = put_object(NULL, NULL), .draft = output_to_memory()};
    if (text_has_rules(&text))
        describe_rules(&section, &request);
    else
        describe_themes(&section, &request);
    output_close(section.draft);
    free(text.bytes);
    return section;
}

int main(int argc, char **argv)
{
    const struct options options = report_parse(argc, argv);
    const struct section section = describe(options.model_path, &options);
    struct output *output = output_open_or_die(options.output_path, OUTPUT_TEXT);
    if (options.html)
        write_page(output, options.title, &section);
    else if (options.json)
        write_json(output, options.title, &section);
    else if (options.csv)
        write_csv(output, &section);
    else
        write_table(output, options.title, &section, (size_t)options.width);
    pool_release();
    return output_close(output);
}
