/* The command line of fimi2bin. */
#ifndef FIMI2BIN_OPTIONS_H
#define FIMI2BIN_OPTIONS_H

#include "fimi2bin/settings.h"

struct request {
    struct settings settings;
    const char *labels_path, *like_path;
    bool explains;
    struct command_line line;

    /* The values of options that need a second look. */
    int format, quoting, dates;
    bool header;
    const char *separator, *list_separator;
};

/* Exits with EXIT_USAGE on a mistake. */
struct request fimi2bin_parse(int argc, char **argv);

#endif
