/* The command line of mtv-links. */
#ifndef MTV_LINKS_OPTIONS_H
#define MTV_LINKS_OPTIONS_H

#include "cli/options.h"

struct links_settings {
    struct command_line line;
    const char *data_path, *holdout_path;
    const char *target, *containing;
    double time_limit; /* INFINITY unless given */
    bool chooses;
};

/* Exits with EXIT_USAGE on a mistake. */
struct links_settings links_parse(int argc, char **argv);

#endif
