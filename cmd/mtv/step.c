#include "mtv/step.h"

#include "base/memory.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void step_add(struct step *step, const char *const *words)
{
    for (; *words != NULL; words++) {
        step->words = reallocate(step->words, step->count + 2, sizeof *step->words);
        step->words[step->count++] = *words;
        step->words[step->count] = NULL;
    }
}

void step_add_option(struct step *step, const char *option, const char *value)
{
    if (value != NULL)
        ADD(step, option, value);
}

bool file_has_line(const char *path, const char *start, size_t lines)
{
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return false;
    char line[BUFSIZ];
    bool is_found = false;
    for (; !is_found && lines > 0 && fgets(line, sizeof line, file) != NULL; lines--)
        is_found = strncmp(line, start, strlen(start)) == 0;
    (void)fclose(file);
    return is_found;
}

const char *joined(const char *first, const char *second)
{
    static struct step kept;
    const size_t size = strlen(first) + strlen(second) + 1;
    char *text = allocate(size, 1);
    (void)snprintf(text, size, "%s%s", first, second);
    ADD(&kept, text);
    return text;
}

const char *find_tool_folder(const char *program)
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
    static char folder[PATH_MAX];
    if (realpath(path, folder) == NULL)
        return NULL;
    *strrchr(folder, '/') = '\0';
    return access(joined(folder, "/mtv-step"), X_OK) == 0 ? folder : NULL;
}
