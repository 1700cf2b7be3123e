#include "cli/claims.h"

#include "base/memory.h"
#include "cli/tool.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_LINE_CAPACITY = 64 };

enum use { USE_READ, USE_UPDATE, USE_REPLACE, USE_WRITE_ALONE, USE_WRITE_MIXED };

struct claim {
    const char *name;
    enum use use;
    dev_t device;
    ino_t inode;
    char *new_name; /* of a file to be made, in the folder that the above identify; otherwise "" */
};

static struct claim *claims;
static size_t claim_count, claim_capacity;

static bool is_input(const struct claim *claim)
{
    return claim->use == USE_READ || claim->use == USE_UPDATE;
}

static void refuse_conflict(const struct claim *first, const struct claim *second)
{
    if (first->device != second->device || first->inode != second->inode ||
        strcmp(first->new_name, second->new_name) != 0 || (is_input(first) && is_input(second)))
        return;
    const struct claim *input = is_input(first) ? first : is_input(second) ? second : NULL;
    const struct claim *output = input == second ? first : second;
    if (input == NULL && (first->use != USE_WRITE_MIXED || second->use != USE_WRITE_MIXED))
        die_usage("%s and %s are the same file; give each result a file of its own", first->name,
                  second->name);
    if (input == NULL || (input->use == USE_UPDATE && output->use == USE_REPLACE))
        return;
    die_usage("%s: this input would be overwritten; %s", input->name,
              input->use == USE_UPDATE ? "update it with -o, not with a redirection"
                                       : "give the result a file of its own");
}

/* A terminal, a socket or /dev/null holds nothing that could be lost. */
static void add_claim(const char *name, enum use use, const struct stat *status, const char *new_name)
{
    if (S_ISCHR(status->st_mode) || S_ISSOCK(status->st_mode))
        return;
    RESERVE(claims, claim_capacity, claim_count + 1);
    claims[claim_count] =
        (struct claim){name, use, status->st_dev, status->st_ino, duplicate_text(new_name, strlen(new_name))};
    for (size_t earlier = 0; earlier < claim_count; earlier++)
        refuse_conflict(&claims[earlier], &claims[claim_count]);
    claim_count++;
}

void command_claim_input(const char *path)
{
    static bool has_standard_input;
    const bool is_standard = path == NULL || strcmp(path, "-") == 0;
    const bool uses_standard =
        is_standard || strcmp(path, "/dev/stdin") == 0 || strcmp(path, "/dev/fd/0") == 0;
    if (uses_standard && has_standard_input)
        die_usage("only one input can be standard input; name a file for the other");
    has_standard_input = has_standard_input || uses_standard;
    struct stat status;
    if ((is_standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0 && !S_ISDIR(status.st_mode))
        add_claim(is_standard ? "standard input" : path, USE_READ, &status, "");
}

static bool is_of_other_kind(const char *path, const char *kind)
{
    char line[FIRST_LINE_CAPACITY] = "";
    char found[FIRST_LINE_CAPACITY] = "";
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return false;
    const bool names_kind =
        fgets(line, sizeof line, file) != NULL && sscanf(line, "#mtv\t%63[a-z]", found) == 1;
    (void)fclose(file);
    return names_kind && strcmp(found, kind) != 0;
}

void command_allow_update(const char *path, const char *kind)
{
    struct stat status;
    if (path == NULL || stat(path, &status) != 0 || !S_ISREG(status.st_mode) || is_of_other_kind(path, kind))
        return;
    for (size_t i = 0; i < claim_count; i++) {
        if (claims[i].name == path)
            claims[i].use = USE_UPDATE;
    }
}

void command_claim_output(const char *name, const struct destination *destination, bool can_mix)
{
    const bool is_new = destination->kind == DESTINATION_NEW_FILE;
    const enum use use = is_new || destination->kind == DESTINATION_OLD_FILE ? USE_REPLACE
                         : can_mix                                           ? USE_WRITE_MIXED
                                                                             : USE_WRITE_ALONE;
    add_claim(name, use, &destination->status, is_new ? name_in_folder(destination->path) : "");
}
