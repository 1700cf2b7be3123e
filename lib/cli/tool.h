/* How a tool speaks on standard error, where its result goes, and how it ends when it cannot go on. */
#ifndef MTV_CLI_TOOL_H
#define MTV_CLI_TOOL_H

#include "base/input.h"
#include "base/output.h"

enum exit_status { EXIT_DONE = 0, EXIT_BAD_INPUT = 1, EXIT_USAGE = 2 };

void tool_set_name(const char *name);
void tool_set_quiet(bool quiet);

/* Prints "tool: message" unless -q was given. Control characters in a message print as '?'. */
void notice(const char *format, ...) PRINTF_LIKE(1, 2);

/* Rewrites one status line, only on a terminal and without -q. Any other message erases it. */
void progress(const char *format, ...) PRINTF_LIKE(1, 2);
void progress_clear(void);
bool progress_is_shown(void);

/* Print the message and exit with EXIT_BAD_INPUT or EXIT_USAGE. Unfinished -o files are removed. */
_Noreturn void die(const struct error *error);
_Noreturn void die_input(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void die_usage(const char *format, ...) PRINTF_LIKE(1, 2);

struct input *input_open_or_die(const char *path);

enum output_kind { OUTPUT_TEXT, OUTPUT_BINARY };

/* NULL and "-" mean standard output. A regular file is written beside its place (cli/temporary.h); devices,
 * pipes and descriptors are written directly. Refuses a file that the tool has claimed otherwise
 * (cli/claims.h), and binary output to a terminal. */
struct output *output_open_or_die(const char *path, enum output_kind kind);

#endif
