/* The command lines of the tools that mtv runs. Each is defined in its tool's options.c, which mtv links too.
 * So such a file calls only lib, and gives its functions names that no other tool has. */
#ifndef MTV_COMMANDS_H
#define MTV_COMMANDS_H

#include "cli/options.h"

extern const struct command fimi2bin_command, step_command, rules_command, links_command, segments_command,
    report_command;

#endif
