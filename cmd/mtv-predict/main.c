/* mtv-predict: a value of the target for each row, with its probability and its reasons. */
#include "base/memory.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "mtv-predict/predictions.h"
#include "rules/file.h"

int main(int argc, char **argv)
{
    const char *rules_path = NULL;
    const char *data_path = NULL;
    bool is_csv = false;
    const struct option options[] = {
        {'m', "model", "RULES", "the rules that mtv-rules wrote", .input = &rules_path},
        {'d', "data", "DATA", "the rows to predict (default: standard input)", .input = &data_path},
        {0, "csv", NULL, "write CSV that is safe in a spreadsheet, without the totals", .flag = &is_csv},
    };
    const struct command command = {
        .name = "mtv-predict",
        .synopsis = "-m RULES [-d DATA] [--csv]",
        .purpose = "Prints for each row the likeliest value of the rules' target, its probability,\n"
                   "and the rules that decided.",
        .example = "  fimi2bin --like train.bin new.csv | mtv-predict -m class.rules",
        .options = options,
        .option_count = LENGTH(options),
    };
    const struct command_line line = command_parse(&command, argc, argv);
    if (rules_path == NULL)
        die_usage("no rules; name them with -m RULES");
    if (data_path == NULL)
        command_claim_input(NULL);

    struct output *output = output_open_or_die(line.output_path, OUTPUT_TEXT);
    struct error error;
    struct rules *rules = rules_load(rules_path, &error);
    struct input *data = rules != NULL ? input_open(data_path, &error) : NULL;
    if (data == NULL || !predictions_write(output, rules, data, is_csv, &error))
        die(&error);
    input_close(data);
    rules_free(rules);
    return output_close(output);
}
