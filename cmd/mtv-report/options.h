/* The command line of mtv-report. */
#ifndef MTV_REPORT_OPTIONS_H
#define MTV_REPORT_OPTIONS_H

#include "cli/options.h"

struct options {
    const char *model_path, *data_path, *tests_path, *output_path;
    struct texts with; /* further results */
    const char *title;
    uint64_t width; /* of the table: --wrap, or else the terminal's */
    bool html, json, csv;
    bool flat, all;
};

/* Exits with EXIT_USAGE on a mistake. */
struct options report_parse(int argc, char **argv);

#endif
