/* mtv-predict: a value of the target for each row, with its probability and its reasons. */
#include "base/memory.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "mtv-predict/predictions.h"
#include "rules/file.h"
#include "segments/segments.h"
#include "text/result.h"

static struct rules *load_rules(const char *path, struct error *error)
{
    struct model_text text;
    if (!model_text_load(&text, path, error))
        return NULL;
    struct rules *rules = (result_is(&text, "segments") ? segments_as_rules : rules_from_text)(&text, error);
    free(text.bytes);
    return rules;
}

int main(int argc, char **argv)
{
    const char *rules_path = NULL;
    const char *data_path = NULL;
    bool is_csv = false;
    const struct option options[] = {
        {'m', "model", "RULES", "what mtv-rules or mtv-segments wrote", .input = &rules_path},
        {'d', "data", "DATA", "the rows to predict (default: standard input)", .input = &data_path},
        {0, "csv", NULL, "write CSV that is safe in a spreadsheet, without the totals", .flag = &is_csv},
    };
    const struct command command = {
        .name = "mtv-predict",
        .synopsis = "-m RULES [-d DATA] [--csv]",
        .purpose = "Prints for each row the likeliest value of the rules' target, its probability,\n"
                   "and the rules that decided. Given segments, it prints the row's segment.",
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
    struct rules *rules = load_rules(rules_path, &error);
    struct input *data = rules != NULL ? input_open(data_path, &error) : NULL;
    if (data == NULL || !predictions_write(output, rules, data, is_csv, &error))
        die(&error);
    input_close(data);
    rules_free(rules);
    return output_close(output);
}
