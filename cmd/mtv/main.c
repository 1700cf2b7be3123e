/* mtv: from a data file to its findings, by way of the other tools. */
#include "base/memory.h"
#include "mtv/options.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BINARY_START "\x89MTV" /* of what fimi2bin writes */

static const struct shell *shell;

/* The folder that holds this program, links followed, if the tools are there too; or NULL. */
static const char *tool_folder(const char *program)
{
    const char *places = strchr(program, '/') == NULL ? getenv("PATH") : NULL;
    const char *path = program;
    for (bool is_found = false; !is_found && places != NULL;) {
        const size_t length = strcspn(places, ":");
        char *place = duplicate_text(places, length);
        path = joined(joined(length > 0 ? place : ".", "/"), program);
        free(place);
        is_found = access(path, X_OK) == 0;
        places = places[length] == ':' ? places + length + 1 : NULL;
    }
    static char *folder;
    folder = realpath(path, NULL);
    if (folder == NULL)
        return NULL;
    *strrchr(folder, '/') = '\0';
    return access(joined(folder, "/mtv-step"), X_OK) == 0 ? folder : NULL;
}

/* NULL unless `path` is a regular file, as no other can be read twice. */
static FILE *peek_at(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "r")
                                                                                         : NULL;
}

/* Whether one of the file's first `lines` lines starts with `start`. Closes the file. */
static bool has_line(FILE *file, const char *start, size_t lines)
{
    char line[BUFSIZ];
    bool is_found = false;
    for (; !is_found && lines > 0 && fgets(line, sizeof line, file) != NULL; lines--)
        is_found = strncmp(line, start, strlen(start)) == 0;
    (void)fclose(file);
    return is_found;
}

/* Takes the step with its output in a work file, and returns that. */
static const char *take_into(struct step step, const char *name)
{
    step.output = shell->work_file(name);
    shell->take(step);
    return step.output;
}

static struct step reading(const char *path, const char *output_path)
{
    struct step step = step_with_options(&fimi2bin_command);
    step_add_option(&step, "--table-if", given("target") != NULL ? given("target") : given("containing"));
    step_add_option(&step, "-o", output_path);
    ADD(&step, "--", path);
    return step;
}

static const char *read_file(const char *path)
{
    FILE *file = given_for(&fimi2bin_command, NULL) == NULL ? peek_at(path) : NULL;
    if (file != NULL && has_line(file, BINARY_START, 1))
        return path;
    return take_into(reading(path, NULL), "all.bin");
}

/* A model brings its own background; a plain list does not. */
static bool brings_background(const char *model)
{
    FILE *file = model != NULL ? peek_at(model) : NULL;
    return model != NULL && (file == NULL || has_line(file, "#background", SIZE_MAX));
}

static const char *search(const char *data, const char *kept_path)
{
    struct step step = step_with_options(given("target") != NULL ? &rules_command : &step_command);
    step_add_option(&step, "-k", given("steps") == NULL ? "all" : NULL);
    if (given("target") == NULL && given("background") == NULL && !brings_background(given("model")))
        ADD(&step, "-b", "auto");
    const char *model = kept_path != NULL ? kept_path : shell->work_file("model.mtv");
    ADD(&step, "-d", data, "-o", model);
    step.is_search = true;
    shell->take(step);
    return model;
}

/* The files that pass between the steps. `held` and `tests` are NULL without --holdout. */
struct files {
    const char *all, *searched, *held, *model, *tests;
};

static struct step report(const struct job *job, const struct files *files, const char *form,
                          const char *path)
{
    struct step step = step_with_options(&report_command);
    ADD(&step, "-m", files->model, "-d", files->searched, form);
    step_add_option(&step, "--tests", files->tests);
    if (form != NULL && strcmp(form, "--html") == 0 && given("title") == NULL)
        ADD(&step, "--title", name_in_folder(job->file));
    step_add_option(&step, "-o", path);
    return step;
}

/* A named pipe is opened once only, or its reader would leave after the table. */
static void report_with_unusual_rows(const struct job *job, const struct files *files)
{
    const char *path =
        job->output_path != NULL && strcmp(job->output_path, "-") != 0 ? job->output_path : NULL;
    struct stat status;
    const bool is_pipe = path != NULL && stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
    struct step score = step_of("mtv-score");
    ADD(&score, "-m", files->model, "-d", files->all, "--unusual", given("unusual"), "--words");
    struct step blank = {0};
    struct step append = {.output = path};
    ADD(&blank, "echo");
    const char *rows = take_into(score, "unusual.txt");
    ADD(&append, "cat", is_pipe ? take_into(report(job, files, NULL, NULL), "table.txt") : NULL);
    ADD(&append, take_into(blank, "blank.txt"), rows);
    if (!is_pipe)
        shell->take(report(job, files, NULL, path));
    shell->take(append);
}

static void summarise(const struct job *job)
{
    struct files files = {.all = read_file(job->file)};
    files.searched = files.all;
    if (given("holdout") != NULL) {
        files.held = shell->work_file("holdout.bin");
        files.searched = shell->work_file("train.bin");
        struct step step = step_of("mtv-split");
        step_add_option(&step, "--seed", given("seed"));
        ADD(&step, "-d", files.all, "--fraction", given("holdout"), files.held, files.searched);
        shell->take(step);
    }
    files.model = search(files.searched, job->kept_path);
    if (files.held != NULL) {
        struct step step = step_of(given("target") != NULL ? "mtv-predict" : "mtv-pval");
        step_add_option(&step, "--test", given("target") != NULL ? NULL : "likelihood");
        ADD(&step, "-m", files.model, "-d", files.held);
        files.tests = take_into(step, "tests.txt");
    }
    /* A page that cannot be written must not cost the table, nor a closed pipe the page. */
    if (job->page_path != NULL) {
        struct step step = report(job, &files, "--html", job->page_path);
        step.may_fail = true;
        shell->take(step);
    }
    if (given("unusual") != NULL)
        report_with_unusual_rows(job, &files);
    else
        shell->take(report(job, &files, job->form, job->output_path));
}

int main(int argc, char **argv)
{
    const struct job job = mtv_parse(argc, argv);
    shell = job.dry_run ? &printing_shell : &running_shell;
    shell->start(tool_folder(argv[0]));
    if (given("explain") != NULL)
        shell->take(reading(job.file, job.output_path));
    else
        summarise(&job);
    return shell->finish();
}
