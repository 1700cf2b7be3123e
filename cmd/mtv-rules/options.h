/* The command line of mtv-rules. */
#ifndef MTV_RULES_OPTIONS_H
#define MTV_RULES_OPTIONS_H

#include "cli/options.h"

struct settings {
    struct command_line line;
    const char *data_path, *candidates_path;
    const char *target;
    uint64_t most_rules;
    struct share min_support;
    uint64_t max_size, effort;
    bool absent, ranges;
    double time_limit; /* INFINITY unless given */
};

/* Exits with EXIT_USAGE on a mistake. */
struct settings rules_parse(int argc, char **argv);

#endif
