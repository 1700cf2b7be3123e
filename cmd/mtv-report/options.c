#include "mtv-report/options.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "commands.h"
#include "mtv-report/forms/forms.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 100, MOST_WIDTH = 1000000 };

static struct options options;

static const struct option table[] = {
    {'m', "model", "RESULT", "a model, links, rules, segments or scores (default: standard input)",
     .input = &options.model_path},
    {0, "with", "RESULT", "show this result below it; may be repeated", .texts = &options.with},
    {'d', "data", "DATA", "count in DATA; on the page, draw its rows", .input = &options.data_path},
    {0, "tests", "FILE", "add the holdout tests of mtv-pval or mtv-predict", .input = &options.tests_path},
    {0, "flat", NULL, "list every itemset in place of the themes", .flag = &options.flat},
    {0, "all", NULL, "show every finding, in full", .flag = &options.all},
    {0, "html", NULL, "write one self-contained page with charts", .flag = &options.html},
    {0, "json", NULL, "write JSON", .flag = &options.json},
    {0, "csv", NULL, "write CSV that is safe to open in a spreadsheet", .flag = &options.csv},
    {0, "title", "TEXT", "name the report", .text = &options.title},
    {0, "wrap", "N", "fit the table to N columns (default: the terminal)", .count = &options.width,
     .least = TABLE_LEAST_WIDTH, .most = MOST_WIDTH},
};

const struct command report_command = {
    .name = "mtv-report",
    .synopsis = "[-m RESULT] [-d DATA] [--html | --json | --csv] [OPTION...]",
    .purpose = "Show what another tool found (themes, links, rules, segments or unusual\n"
               "rows) as a table, a page with charts, JSON or CSV.",
    .example = "  fimi2bin shop.csv | mtv-step -k all | mtv-report\n"
               "  mtv-report -m shop.mtv -d shop.bin --html -o shop.html",
    .options = table,
    .option_count = LENGTH(table),
};

static uint64_t terminal_width(void)
{
    const char *setting = getenv("COLUMNS");
    const bool to_standard_output = options.output_path == NULL || strcmp(options.output_path, "-") == 0;
    uint64_t width = 0;
    struct winsize window;
    if ((setting == NULL || !parse_count(setting, &width)) && to_standard_output &&
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0)
        width = window.ws_col;
    return width == 0 ? DEFAULT_WIDTH : MIN(MAX(width, TABLE_LEAST_WIDTH), MOST_WIDTH);
}

struct options report_parse(int argc, char **argv)
{
    options.output_path = command_parse(&report_command, argc, argv).output_path;
    if (options.html + options.json + options.csv > 1)
        die_usage("choose one of --html, --json and --csv");
    for (size_t i = 0; i < options.with.count; i++)
        command_claim_input(options.with.values[i]);
    if (options.with.count > 0 && options.csv)
        die_usage("CSV holds one result; leave out --with, and report each by itself");
    if (options.with.count > 0 && options.data_path != NULL && strcmp(options.data_path, "-") == 0)
        die_usage("with --with, DATA is read for each result, so it must be a file");
    if (options.model_path == NULL) {
        command_claim_input(NULL);
        if (isatty(STDIN_FILENO))
            die_usage("name a model with -m, or pipe one in from mtv-step");
    }
    if (options.width == 0)
        options.width = terminal_width();
    return options;
}
