/* The command line of mtv-segments. */
#ifndef MTV_SEGMENTS_OPTIONS_H
#define MTV_SEGMENTS_OPTIONS_H

#include "cli/options.h"

struct settings {
    struct command_line line;
    const char *data_path, *holdout_path;
    uint64_t count; /* of segments; 0 to choose it */
    bool label;
    double time_limit; /* INFINITY unless given */
};

/* Exits with EXIT_USAGE on a mistake. */
struct settings segments_parse(int argc, char **argv);

#endif
