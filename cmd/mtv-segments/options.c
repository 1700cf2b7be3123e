#include "mtv-segments/options.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "commands.h"
#include "segments/segments.h"

#include <math.h>
#include <string.h>

static struct settings settings = {.time_limit = INFINITY};
static const char *count = "auto";

static const struct option table[] = {
    {'d', "data", "DATA", "the binary data (default: standard input)", .input = &settings.data_path},
    {'k', "segments", "N|auto", "how many segments, up to 32 (default: as many as pay, up to 8)",
     .text = &count},
    {0, "holdout", "HELD", "test on these rows whether fewer segments do as well",
     .input = &settings.holdout_path},
    {0, "label", NULL, "write DATA again, with the attribute 'segment'", .flag = &settings.label},
    {0, "time-limit", "SECONDS", "stop by then and write the segments so far, as on the first SIGINT",
     .real = &settings.time_limit},
};

const struct command segments_command = {
    .name = "mtv-segments",
    .synopsis = "[-d DATA] [-k N] [OPTION...]",
    .purpose = "Finds the kinds of row that there are, and what sets each apart; the largest first.",
    .example = "  fimi2bin survey.csv | mtv-segments | mtv-report\n"
               "  mtv-segments -d survey.bin -k 4 --label > labelled.bin",
    .options = table,
    .option_count = LENGTH(table),
};

struct settings segments_parse(int argc, char **argv)
{
    settings.line = command_parse(&segments_command, argc, argv);
    if (strcmp(count, "auto") != 0 &&
        (!parse_count(count, &settings.count) || settings.count < 1 || settings.count > SEGMENT_LIMIT))
        die_usage("--segments takes 'auto' or a number from 1 to the limit of %d, not '%s'", SEGMENT_LIMIT,
                  count);
    if (settings.label && settings.holdout_path != NULL)
        die_usage("--label writes data, which has no place for a test; run --holdout without it");
    if (settings.time_limit < 0)
        die_usage("--time-limit takes a number of seconds from 0 up");
    if (settings.data_path == NULL)
        command_claim_input(NULL);
    return settings;
}
