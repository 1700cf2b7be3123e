/* The command line of mtv-step. */
#ifndef MTV_STEP_OPTIONS_H
#define MTV_STEP_OPTIONS_H

#include "cli/options.h"
#include "search/search.h"
#include "text/model/spec_options.h"

struct settings {
    struct command_line line;
    const char *data_path, *model_path, *candidates_path;
    bool counted;
    struct spec_options spec;

    struct share min_support;
    uint64_t max_size;
    const char *containing;
    bool absent;

    struct search_options search;
    uint64_t top;      /* 0 unless --top is given */
    double time_limit; /* INFINITY unless given */
};

/* Exits with EXIT_USAGE on a mistake. */
struct settings step_parse(int argc, char **argv);

#endif
