#include "mtv/options.h"

#include "base/memory.h"
#include "cli/temporary.h"
#include "cli/tool.h"

#include <string.h>
#include <unistd.h>

enum { OPTIONS_MOST = 128 };

/* The parser needs a place for flags and numbers; their values are asked for by name, with given(). */
static bool is_set;
static uint64_t number;

/* A row here takes the place of a tool's row of the same name. Those without help are known only to be
 * refused. */
static const struct option own[] = {
    {0, "links", NULL, "which columns go together: the default for a table", .flag = &is_set,
     .heading = "The question"},
    {0, "themes", NULL, "which items go together: the default for baskets", .flag = &is_set},
    {0, "containing", "NAME", .help = "only what goes with this column, or with these items"},
    {0, "target", "T", .help = "what leads to T: a column, an item, or a range such as 'profit<0'"},
    {0, "segments", "N|auto", .help = "what kinds of row there are"},
    {0, "unusual", "N", "also show the N most unusual rows, and why", .count = &number, .least = 1,
     .most = UINT32_MAX},
    {0, "page", "PAGE", "also write a page with charts to PAGE", .heading = "Results"},
    {0, "save-model", "MODEL", .help = "also keep the model, rules or segments, for the other tools"},
    {0, "holdout", "SHARE", .help = "set aside rows (30%), and test each finding on them"},
    {0, "seed", "N", "pick other rows to set aside", .count = &number},
    {0, "dry-run", NULL, "do no work; print the commands as a shell script", .flag = &is_set},
    {'k', "steps", "N", "stop after N itemsets or rules (default: all that pay)",
     .heading = "The search for themes or rules (man mtv-step, man mtv-rules)"},
    {'b', "background", "KINDS", .help = "auto (default), none, or any of items,sizes,attributes,exclusive"},
    {'d', "data", "DATA", .help = NULL},
    {0, "top", "N", .help = NULL},
    {0, "counted", .flag = &is_set},
};

static const struct {
    const struct command *tool;
    const char *heading;
} lenders[] = {{&step_command, NULL},
               {&rules_command, NULL},
               {&report_command, "The form of the result (man mtv-report)"},
               {&fimi2bin_command, "Reading FILE, where its content does not tell (man fimi2bin)"}};

static struct given {
    const char *name, *value;
} * givens;
static size_t given_count, given_capacity;

static void note_option(const char *name, const char *value)
{
    RESERVE(givens, given_capacity, given_count + 1);
    givens[given_count++] = (struct given){name, value};
}

const char *given(const char *name)
{
    for (size_t i = given_count; i-- > 0;) {
        if (strcmp(givens[i].name, name) == 0)
            return givens[i].value != NULL ? givens[i].value : "";
    }
    return NULL;
}

/* Whether the user may give `tool` this option. The files that pass between tools, mtv names itself. */
static bool takes(const struct command *tool, const char *name)
{
    const bool reads_work_files =
        tool == &report_command || tool == &links_command || tool == &segments_command;
    for (size_t i = 0; tool != NULL && i < tool->option_count; i++) {
        if (strcmp(tool->options[i].name, name) == 0)
            return !reads_work_files || (tool->options[i].input == NULL && tool->options[i].texts == NULL);
    }
    return false;
}

const char *given_for(const struct command *tool, const struct command *other)
{
    for (size_t i = 0; i < given_count; i++) {
        if (takes(tool, givens[i].name) && !takes(other, givens[i].name))
            return givens[i].name;
    }
    return NULL;
}

struct step step_of(const char *tool)
{
    struct step step = {0};
    ADD(&step, tool, given("quiet") != NULL ? "-q" : NULL);
    step_add_option(&step, "-j", given("threads"));
    return step;
}

struct step step_with_options(const struct command *tool)
{
    struct step step = step_of(tool->name);
    for (size_t i = 0; i < given_count; i++) {
        const char *name = givens[i].name;
        if (takes(tool, name) && strcmp(name, "json") != 0 && strcmp(name, "csv") != 0)
            ADD(&step, joined("--", name), givens[i].value);
    }
    return step;
}

/* Refuses the options of the searches for themes and rules that `tool`, which answers `question`, lacks. */
static void check_options_of(const struct command *tool, const char *question)
{
    const char *stray = given_for(&step_command, tool);
    if (stray != NULL)
        die_usage("--%s is for themes; leave out it or --%s", stray, question);
    if (given_for(&rules_command, tool) != NULL)
        die_usage("--%s is for rules; leave out it or --%s", given_for(&rules_command, tool), question);
}

static void check_question(void)
{
    static const char *const rivals[][2] = {
        {"links", "themes"},   {"target", "themes"},   {"target", "unusual"},  {"target", "containing"},
        {"segments", "links"}, {"segments", "themes"}, {"segments", "target"}, {"segments", "containing"},
        {"html", "json"},      {"html", "csv"},        {"json", "csv"}};
    for (size_t i = 0; i < LENGTH(rivals); i++) {
        if (given(rivals[i][0]) != NULL && given(rivals[i][1]) != NULL)
            die_usage("choose one of --%s and --%s", rivals[i][0], rivals[i][1]);
    }
    if (given("segments") != NULL)
        check_options_of(&segments_command, "segments");
    else if (given("links") != NULL)
        check_options_of(&links_command, "links");
    else if (given("target") != NULL)
        check_options_of(&rules_command, "target");
    else if (given_for(&rules_command, &step_command) != NULL)
        die_usage("--%s goes with --target", given_for(&rules_command, &step_command));
}

static void check_values(void)
{
    static const char *const never_empty[] = {"output", "page", "save-model", "target", "segments"};
    for (size_t i = 0; i < LENGTH(never_empty); i++) {
        if (given(never_empty[i]) != NULL && *given(never_empty[i]) == '\0')
            die_usage("--%s needs a value", never_empty[i]);
    }
    if (given("top") != NULL || given("counted") != NULL)
        die_usage("--top and --counted work only in mtv-step; -k N gives a summary of N itemsets");
    if (given("data") != NULL)
        die_usage("name the FILE without -d");
    struct share share;
    const char *holdout = given("holdout");
    if (holdout != NULL &&
        !(parse_share(holdout, &share) && share.numerator > 0 && share.numerator < share.denominator))
        die_usage("--holdout takes a share of the rows, such as 30%% or 0.3, not '%s'", holdout);
    if (holdout == NULL && given("seed") != NULL)
        die_usage("--seed goes with --holdout");
    if (given("unusual") != NULL && given("csv") != NULL)
        die_usage("--unusual does not go with --csv; use --json, or mtv-score --unusual N --csv");
}

/* Returns whether `path` can be written. */
static bool claim_result(const char *path, bool must_be_file)
{
    struct destination place;
    bool can_write = destination_find(path, &place);
    const bool is_file = place.kind == DESTINATION_OLD_FILE || place.kind == DESTINATION_NEW_FILE;
    if (must_be_file && !is_file)
        die_usage("--save-model takes a regular file, not '%s'", path);
    if (can_write)
        command_claim_output(path != NULL ? path : "standard output", &place, true);
    struct temporary *trial = can_write && is_file ? temporary_create(&place) : NULL;
    if (trial != NULL)
        temporary_discard(trial);
    else if (can_write && place.kind != DESTINATION_DESCRIPTOR)
        can_write = !is_file && !S_ISDIR(place.status.st_mode) && access(place.path, W_OK) == 0;
    free(place.path);
    return can_write;
}

/* Each tool guards the files that it is given, but none is given all. */
static void check_files(const char *file)
{
    command_claim_input(file);
    const char *output = given("output");
    const bool can_print = claim_result(output, false);
    if (given("page") != NULL)
        claim_result(given("page"), false);
    command_allow_update(given("model"), "model");
    if (given("save-model") != NULL)
        claim_result(given("save-model"), true);
    if (!can_print) /* to learn this after the search would cost its result */
        die_input("%s: cannot write there; check its folder and permissions",
                  output != NULL ? output : "standard output");
}

const char *mtv_parse(int argc, char **argv)
{
    struct option table[OPTIONS_MOST];
    memcpy(table, own, sizeof own);
    struct command command = {
        .name = "mtv",
        .synopsis = "[OPTION...] FILE",
        .purpose = "Shows what there is to know of the rows in FILE, best first. FILE holds baskets, a till\n"
                   "export or a table, as text, JSON or a workbook. - is standard input.",
        .example = "  mtv shop.csv\n  mtv --holdout 30% --page members.html members.xlsx\n"
                   "  mtv --target left members.xlsx\n  mtv --segments auto survey.csv",
        .options = table,
        .option_count = LENGTH(own),
        .most_operands = SIZE_MAX,
        .on_option = note_option,
    };
    for (size_t i = 0; i < LENGTH(lenders); i++) {
        const struct command *tool = lenders[i].tool;
        const size_t first = command.option_count;
        for (size_t j = 0; j < tool->option_count && command.option_count < OPTIONS_MOST; j++) {
            if (takes(tool, tool->options[j].name) && !takes(&command, tool->options[j].name))
                table[command.option_count++] = tool->options[j];
        }
        if (command.option_count > first)
            table[first].heading = lenders[i].heading;
    }
    const struct command_line line = command_parse(&command, argc, argv);
    if (line.operand_count > 1)
        die_usage("takes one FILE, but got '%s' and '%s'; --page PAGE names a page to write",
                  line.operands[0], line.operands[1]);
    if (line.operand_count == 0 || *line.operands[0] == '\0')
        die_usage("name the FILE to summarise");
    check_values();
    check_question();
    check_files(line.operands[0]);
    return line.operands[0];
}
