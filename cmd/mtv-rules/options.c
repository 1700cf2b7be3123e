#include "mtv-rules/options.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "commands.h"
#include "search/search.h"

#include <math.h>
#include <string.h>

static struct settings settings = {.most_rules = ALL_STEPS,
                                   .min_support = {1, 0},
                                   .max_size = UINT32_MAX,
                                   .effort = DEFAULT_EFFORT,
                                   .time_limit = INFINITY};
static const char *steps = "all";

static const struct option table[] = {
    {'d', "data", "DATA", "the binary data (default: standard input)", .input = &settings.data_path},
    {0, "target", "T", "the column, item or range (such as 'Profit<0') to explain", .text = &settings.target},
    {'k', "steps", "N|all", "stop after N rules (default: all that pay)", .text = &steps},
    {'s', "min-support", "MINSUP", "the least support of a rule: 100, 0.01 or 1% (default 1)",
     .share = &settings.min_support},
    {0, "max-size", "N", "the most items in a rule", .count = &settings.max_size, .least = 1,
     .most = UINT32_MAX},
    {0, "absent", NULL, "rules may ask for an item to be absent", .flag = &settings.absent},
    {0, "ranges", NULL, "rules may hold ranges of ordered columns, such as age>=40",
     .flag = &settings.ranges},
    {'c', "candidates", "LIST", "choose only among the itemsets of LIST", .input = &settings.candidates_path},
    {0, "effort", "N", "how hard each step looks (default 4)", .count = &settings.effort, .least = 1,
     .most = MOST_EFFORT},
    {0, "time-limit", "SECONDS", "stop by then and write the rules so far, as on the first SIGINT",
     .real = &settings.time_limit},
};

const struct command rules_command = {
    .name = "mtv-rules",
    .synopsis = "[-d DATA] --target T [OPTION...]",
    .purpose = "Finds the few itemsets that tell the values of a target apart, best first.",
    .example = "  fimi2bin survey.csv | mtv-rules --target travel | mtv-report\n"
               "  mtv-rules -d shop.bin --target coffee > coffee.rules",
    .options = table,
    .option_count = LENGTH(table),
};

struct settings rules_parse(int argc, char **argv)
{
    settings.line = command_parse(&rules_command, argc, argv);
    if (settings.target == NULL)
        die_usage("no target; name a column or an item with --target T");
    if (settings.absent && settings.candidates_path != NULL)
        die_usage("--absent adds no candidates to a list; write the absent items in it, as in 'a,!b'");
    if (settings.time_limit < 0)
        die_usage("--time-limit takes a number of seconds from 0 up");
    if (strcmp(steps, "all") != 0 && !parse_count(steps, &settings.most_rules))
        die_usage("--steps takes a whole number or 'all', not '%s'", steps);
    if (settings.data_path == NULL)
        command_claim_input(NULL);
    return settings;
}
