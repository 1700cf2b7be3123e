/* Command lines: one table per tool drives both parsing and --help. */
#ifndef MTV_CLI_OPTIONS_H
#define MTV_CLI_OPTIONS_H

#include "base/number.h"
#include "cli/claims.h"

#include <stddef.h>

/* The values of an option that may be repeated. Starts zeroed; free(values). */
struct texts {
    const char **values;
    size_t count;
};

/* One option. Set exactly one of the targets; it keeps its value unless the option is given. */
struct option {
    char letter;          /* 0 if it has only a long form */
    const char *name;     /* the long form, without dashes */
    const char *argument; /* its name in --help; NULL for a flag */
    const char *help;     /* NULL keeps it out of --help */
    const char *heading;  /* in --help, of the options from this one on; or NULL */

    bool *flag;
    const char **text;
    struct texts *texts;
    const char **input; /* a path to read, claimed as cli/claims.h says */
    uint64_t *count;    /* within least..most; most 0 means no limit */
    double *real;
    struct share *share;
    int *choice; /* an index into `choices`, which ends with NULL */

    uint64_t least, most;
    const char *const *choices;
    bool *given; /* optional: set when the option is given */
};

struct command {
    const char *name;
    const char *synopsis; /* what follows the name in the usage line */
    const char *purpose;  /* a sentence or two */
    const char *example;  /* one or more lines, each indented by two blanks */
    const struct option *options;
    size_t option_count;
    size_t most_operands;  /* SIZE_MAX for any number */
    bool no_output_option; /* for a tool that names its outputs as operands */
    void (*on_option)(const char *name, const char *value); /* optional; a flag's value is NULL */
};

/* What every tool's command line holds beside its own options. */
struct command_line {
    const char *output_path; /* -o, or NULL */
    char **operands;         /* points into argv */
    size_t operand_count;
};

/* Parses options and operands in any order, and starts the tool: sets its name, applies -q and -j, and
 * answers --help and --version. Exits with EXIT_USAGE on a mistake. Reorders argv. */
struct command_line command_parse(const struct command *command, int argc, char **argv);

#endif
