#include "mtv-links/options.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "commands.h"

#include <math.h>

static struct links_settings settings = {.time_limit = INFINITY};

static const struct option table[] = {
    {'d', "data", "DATA", "the binary data (default: standard input)", .input = &settings.data_path},
    {0, "target", "T", "every column that tells something of T: a column, an item or a range",
     .text = &settings.target},
    {0, "containing", "COLUMN", "only the links of this column", .text = &settings.containing},
    {0, "holdout", "DATA", "test each link on these other rows", .input = &settings.holdout_path},
    {0, "time-limit", "SECONDS", "stop by then and write the links so far, as on the first SIGINT",
     .real = &settings.time_limit},
    {0, "choose", NULL, "only print what suits the data best: links, themes or rules",
     .flag = &settings.chooses},
};

const struct command links_command = {
    .name = "mtv-links",
    .synopsis = "[-d DATA] [OPTION...]",
    .purpose = "Finds the columns of a table that go together, and that no other column explains.",
    .example = "  fimi2bin gym.csv | mtv-links | mtv-report\n"
               "  mtv-links -d gym.bin --target left > left.links",
    .options = table,
    .option_count = LENGTH(table),
};

struct links_settings links_parse(int argc, char **argv)
{
    settings.line = command_parse(&links_command, argc, argv);
    if (settings.target != NULL && settings.containing != NULL)
        die_usage("choose one of --target and --containing");
    if (settings.time_limit < 0)
        die_usage("--time-limit takes a number of seconds from 0 up");
    if (settings.data_path == NULL)
        command_claim_input(NULL);
    return settings;
}
