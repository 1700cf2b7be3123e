/* mtv: from a data file to its findings, by way of the other tools. */
#include "base/memory.h"
#include "mtv/plan.h"

#include <string.h>
#include <unistd.h>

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

int main(int argc, char **argv)
{
    const struct job job = mtv_parse(argc, argv);
    const struct shell *shell = job.dry_run ? &printing_shell : &running_shell;
    shell->start(tool_folder(argv[0]));
    plan_steps(job, shell);
    return shell->finish();
}
