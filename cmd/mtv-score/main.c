/* mtv-score: the bits of each row under a model. */
#include "base/memory.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "mtv-score/row_scores.h"
#include "text/model/file.h"

struct settings {
    const char *model_path, *data_path;
    struct score_view view;
    struct command_line line;
};

static struct settings parse_settings(int argc, char **argv)
{
    struct settings settings = {0};
    const struct option options[] = {
        {'m', "model", "MODEL", "the model to score with", .input = &settings.model_path},
        {'d', "data", "DATA", "the rows to score (default: standard input)", .input = &settings.data_path},
        {0, "items", NULL, "add a column with the items of each row", .flag = &settings.view.items},
        {0, "why", NULL, "add what costs each row most, and how surprising it is",
         .flag = &settings.view.why},
        {0, "unusual", "N", "print only the N most surprising rows, with why",
         .count = &settings.view.unusual, .least = 1, .most = UINT32_MAX},
        {0, "words", NULL, "with --unusual, print sentences for a person to read",
         .flag = &settings.view.words},
        {0, "csv", NULL, "write CSV that is safe to open in a spreadsheet", .flag = &settings.view.csv},
    };
    const struct command command = {
        .name = "mtv-score",
        .synopsis = "-m MODEL [-d DATA] [--items] [--why] [--unusual N] [--words | --csv]",
        .purpose = "Prints how many bits the model needs for each row, and their sum. It can also say why,\n"
                   "and find the rows that are most unusual.",
        .example = "  mtv-score -m shop.mtv -d shop.bin --unusual 10 --words",
        .options = options,
        .option_count = LENGTH(options),
    };
    settings.line = command_parse(&command, argc, argv);
    if (settings.model_path == NULL)
        die_usage("no model; name one with -m MODEL");
    if (settings.view.words && (settings.view.unusual == 0 || settings.view.items || settings.view.csv))
        die_usage("--words goes with --unusual N, and not with --items or --csv");
    settings.view.why = settings.view.why || settings.view.unusual > 0;
    if (settings.data_path == NULL)
        command_claim_input(NULL);
    return settings;
}

int main(int argc, char **argv)
{
    const struct settings settings = parse_settings(argc, argv);
    struct output *output = output_open_or_die(settings.line.output_path, OUTPUT_TEXT);
    struct error error;
    struct model *model = model_load(settings.model_path, &error);
    if (model == NULL)
        die(&error);
    struct input *data = input_open(settings.data_path, &error);
    if (data == NULL || !row_scores_write(output, model, data, settings.view, &error))
        die(&error);

    input_close(data);
    model_free(model);
    return output_close(output);
}
