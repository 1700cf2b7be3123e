/* mtv: plans which tools answer the user's question, in which order, and with which files. */
#include "mtv/options.h"

#include <string.h>

#define BINARY_START "\x89MTV" /* of what fimi2bin writes */

static const char *file;
static const struct shell *shell;

/* Binary data. Without --holdout, `searched` is `all` and `held` is NULL. */
static struct {
    const char *all, *searched, *held;
} rows;

/* The files that a report shows. All but `first` may be NULL. */
struct results {
    const char *first, *second, *tests;
};

/* No other kind of file can be read twice. */
static bool is_regular_file(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Takes the step with its output in a work file, and returns that. */
static const char *take_into(struct step step, const char *name)
{
    step.output = shell->work_file(name);
    shell->take(step);
    return step.output;
}

static struct step reading(const char *output_path)
{
    struct step step = step_with_options(&fimi2bin_command);
    step_add_option(&step, "--table-if", given("target") != NULL ? given("target") : given("containing"));
    step_add_option(&step, "-o", output_path);
    ADD(&step, "--", file);
    return step;
}

static void read_rows(void)
{
    const bool is_ready = given_for(&fimi2bin_command, NULL) == NULL && is_regular_file(file) &&
                          file_has_line(file, BINARY_START, 1);
    rows.all = rows.searched = is_ready ? file : take_into(reading(NULL), "all.bin");
    if (given("holdout") == NULL)
        return;
    rows.held = shell->work_file("holdout.bin");
    rows.searched = shell->work_file("train.bin");
    struct step step = step_of("mtv-split");
    step_add_option(&step, "--seed", given("seed"));
    ADD(&step, "-d", rows.all, "--fraction", given("holdout"), rows.held, rows.searched);
    shell->take(step);
}

/* Returns the file with the result: `kept_path`, or if that is NULL the work file `name`. */
static const char *search(struct step step, const char *kept_path, const char *name)
{
    ADD(&step, "-d", rows.searched);
    step.is_search = true;
    if (kept_path == NULL)
        return take_into(step, name);
    ADD(&step, "-o", kept_path);
    shell->take(step);
    return kept_path;
}

/* A model brings its own background; a plain list does not. */
static bool has_background(void)
{
    const char *model = given("model");
    return given("background") != NULL ||
           (model != NULL && (!is_regular_file(model) || file_has_line(model, "#background", SIZE_MAX)));
}

static const char *find_model(struct step step, const char *kept_path)
{
    step_add_option(&step, "-k", given("steps") == NULL ? "all" : NULL);
    step_add_option(&step, "-b", has_background() ? NULL : "auto");
    return search(step, kept_path, "model.mtv");
}

/* NULL without --holdout. */
static const char *test(const char *tool, const char *kind, const char *model)
{
    if (rows.held == NULL)
        return NULL;
    struct step step = step_of(tool);
    step_add_option(&step, "--test", kind);
    ADD(&step, "-m", model, "-d", rows.held);
    return take_into(step, "tests.txt");
}

/* NULL without --unusual. Where no model of the items is shown, `model` is NULL and one is found. */
static const char *find_unusual_rows(const char *model)
{
    if (given("unusual") == NULL)
        return NULL;
    if (model == NULL) {
        struct step step = step_of("mtv-step");
        step_add_option(&step, "--time-limit", given("time-limit"));
        model = find_model(step, NULL);
    }
    struct step step = step_of("mtv-score");
    ADD(&step, "-m", model, "-d", rows.all, "--unusual", given("unusual"));
    return take_into(step, "unusual.txt");
}

static struct step report(struct results results, bool is_page, const char *path)
{
    struct step step = step_with_options(&report_command);
    ADD(&step, "-m", results.first);
    step_add_option(&step, "--with", results.second);
    step_add_option(&step, "--tests", results.tests);
    ADD(&step, "-d", rows.searched);
    ADD(&step, is_page ? "--html" : given("json") != NULL ? "--json" : given("csv") != NULL ? "--csv" : NULL);
    if ((is_page || given("html") != NULL) && given("title") == NULL)
        ADD(&step, "--title", name_in_folder(file));
    step_add_option(&step, "-o", path);
    return step;
}

/* A page that cannot be written must not cost the table, nor a closed pipe the page. */
static void show(struct results results)
{
    if (given("page") != NULL) {
        struct step step = report(results, true, given("page"));
        step.may_fail = true;
        shell->take(step);
    }
    shell->take(report(results, false, given("output")));
}

static void show_themes(void)
{
    const char *model = find_model(step_with_options(&step_command), given("save-model"));
    const char *tests = test("mtv-pval", "likelihood", model);
    show((struct results){model, find_unusual_rows(model), tests});
}

/* For mtv-links and mtv-segments, which test their own findings on the held-out rows. */
static const char *search_and_test(const struct command *tool, const char *kept_path, const char *name)
{
    struct step step = step_with_options(tool);
    step_add_option(&step, "--holdout", rows.held);
    return search(step, kept_path, name);
}

static void show_links(void)
{
    const char *links = search_and_test(&links_command, given("save-model"), "links.txt");
    show((struct results){links, find_unusual_rows(NULL), NULL});
}

static void show_segments(void)
{
    const char *segments = search_and_test(&segments_command, given("save-model"), "segments.txt");
    show((struct results){segments, find_unusual_rows(NULL), NULL});
}

/* Programs get one kind of result whatever the data is: for a target, rules made of the data's own items, and
 * otherwise themes. */
static bool is_for_programs(void)
{
    return given("json") != NULL || given("csv") != NULL;
}

/* `links` may be NULL. */
static void show_rules_below(const char *links)
{
    struct step step = step_with_options(&rules_command);
    ADD(&step, given("ranges") == NULL && !is_for_programs() ? "--ranges" : NULL);
    const char *rules = search(step, given("save-model"), "rules.txt");
    const char *tests = test("mtv-predict", NULL, rules);
    show(links != NULL ? (struct results){links, rules, tests} : (struct results){rules, NULL, tests});
}

static void show_rules(void)
{
    show_rules_below(NULL);
}

static void show_links_and_rules(void)
{
    show_rules_below(search_and_test(&links_command, NULL, "links.txt"));
}

/* mtv-links says which kind of result suits the data and the question. */
static void let_data_choose(const struct choice *choices)
{
    struct step question = step_with_options(&links_command);
    ADD(&question, "-d", rows.all, "--choose");
    shell->branch(question, choices);
}

static void answer(void)
{
    const bool asks_for_itemsets = given("save-model") != NULL || given("flat") != NULL ||
                                   given_for(&step_command, &links_command) != NULL ||
                                   given_for(&rules_command, &links_command) != NULL;
    read_rows();
    if (given("segments") != NULL)
        show_segments();
    else if (given("links") != NULL)
        show_links();
    else if (given("target") == NULL && (given("themes") != NULL || asks_for_itemsets ||
                                         (is_for_programs() && given("containing") == NULL)))
        show_themes();
    else if (given("target") == NULL)
        let_data_choose((const struct choice[]){{"links", show_links}, {NULL, show_themes}});
    else if (is_for_programs())
        show_rules();
    else if (asks_for_itemsets || given("all") != NULL)
        let_data_choose((const struct choice[]){{"rules", show_rules}, {NULL, show_links_and_rules}});
    else
        let_data_choose((const struct choice[]){
            {"links", show_links}, {"rules", show_rules}, {NULL, show_links_and_rules}});
}

int main(int argc, char **argv)
{
    file = mtv_parse(argc, argv);
    shell = given("dry-run") != NULL ? &printing_shell : &running_shell;
    shell->start(find_tool_folder(argv[0]));
    if (given("explain") != NULL)
        shell->take(reading(given("output")));
    else
        answer();
    return shell->finish();
}
