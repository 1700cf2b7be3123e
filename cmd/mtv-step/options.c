#include "mtv-step/options.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "commands.h"

#include <math.h>
#include <string.h>

/* Options as they were typed, before they become search_options. */
static struct {
    const char *steps;
    uint64_t width, effort;
    bool no_prune;
    bool is_tuned; /* --width or --effort was given */
} typed = {.width = DEFAULT_WIDTH, .effort = DEFAULT_EFFORT};

static struct settings settings = {.min_support = {1, 0}, .max_size = UINT32_MAX, .time_limit = INFINITY};

static const struct option table[] = {
    {'d', "data", "DATA", "the binary data (default: standard input)", .input = &settings.data_path},
    {'m', "model", "MODEL", "go on from MODEL, which may be edited, or a plain list",
     .input = &settings.model_path},
    {'c', "candidates", "LIST", "choose only among the itemsets of LIST", .input = &settings.candidates_path},
    {0, "counted", NULL, "trust the supports and #rows of that LIST, and read no data",
     .flag = &settings.counted},
    {'k', "steps", "N|all", "add N itemsets (default 1), or all that lower the score", .text = &typed.steps},
    {0, "top", "N", "list the N most informative next itemsets, and add none", .count = &settings.top,
     .least = 1, .most = UINT32_MAX / 2},
    SPEC_OPTIONS(settings.spec),
    {'s', "min-support", "MINSUP", "the least support of a candidate: 100, 0.01 or 1% (default 1)",
     .share = &settings.min_support},
    {0, "max-size", "N", "the most items in a candidate", .count = &settings.max_size, .least = 1,
     .most = UINT32_MAX},
    {0, "containing", "SET", "only candidates that contain SET", .text = &settings.containing},
    {0, "absent", NULL, "candidates may ask for an item to be absent", .flag = &settings.absent},
    {0, "paper", NULL, "the paper's algorithm: exact search, 10 items per group, nothing dropped",
     .flag = &settings.search.paper},
    {0, "width", "N", "the most states at a level of the model (default 96)", .count = &typed.width,
     .least = 2, .most = WIDTH_LIMIT, .given = &typed.is_tuned},
    {0, "effort", "N", "how hard each step looks (default 4)", .count = &typed.effort, .least = 1,
     .most = MOST_EFFORT, .given = &typed.is_tuned},
    {0, "prune", NULL, "the shortest model: drop itemsets that later ones made useless",
     .flag = &settings.search.prune},
    {0, "no-prune", NULL, "the default: drop none, so that the first lines are the best",
     .flag = &typed.no_prune},
    {0, "time-limit", "SECONDS", "stop by then and write the model so far, as on the first SIGINT",
     .real = &settings.time_limit},
};

const struct command step_command = {
    .name = "mtv-step",
    .synopsis = "[-d DATA] [-m MODEL] [-c LIST] [-k N|all] [OPTION...]",
    .purpose = "Adds the itemset that the model predicts worst to the summary, and writes the new model.",
    .example = "  fimi2bin shop.csv | mtv-step -k all | mtv-report\n  mtv-step -d shop.bin -m 3.mtv > 4.mtv",
    .options = table,
    .option_count = LENGTH(table),
};

static uint64_t parse_steps(const char *text)
{
    uint64_t steps = 1;
    if (text != NULL && strcmp(text, "all") == 0)
        return ALL_STEPS;
    if (text != NULL && !parse_count(text, &steps))
        die_usage("--steps takes a whole number or 'all', not '%s'", text);
    return steps;
}

static void check(void)
{
    if (settings.counted && settings.candidates_path == NULL)
        die_usage("--counted needs the list that has the counts: -c LIST");
    if (settings.counted && settings.data_path != NULL)
        die_usage("--counted reads no data; leave out -d or --counted");
    if (settings.absent && settings.candidates_path != NULL)
        die_usage("--absent adds no candidates to a list; write the absent items in it, as in 'a,!b'");
    if (settings.search.paper && typed.is_tuned)
        die_usage("--width and --effort belong to the default search; leave out them or --paper");
    if (settings.search.prune && (typed.no_prune || settings.search.paper))
        die_usage("%s drops no itemset; leave out it or --prune", typed.no_prune ? "--no-prune" : "--paper");
    if (settings.top > 0 && typed.steps != NULL)
        die_usage("--top adds no itemsets; leave out -k or --top");
    if (settings.time_limit < 0)
        die_usage("--time-limit takes a number of seconds from 0 up");
    if (!settings.counted && settings.data_path == NULL)
        command_claim_input(NULL);
    if (settings.top == 0)
        command_allow_update(settings.model_path, "model");
}

struct settings step_parse(int argc, char **argv)
{
    settings.line = command_parse(&step_command, argc, argv);
    spec_options_check(&settings.spec);
    check();
    settings.search.steps = parse_steps(typed.steps);
    settings.search.width = (uint32_t)typed.width;
    settings.search.effort = (uint32_t)typed.effort;
    return settings;
}
