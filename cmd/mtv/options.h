/* The command line of mtv: its own options, and those that it takes from the tools and passes on. */
#ifndef MTV_MTV_OPTIONS_H
#define MTV_MTV_OPTIONS_H

#include "commands.h"
#include "mtv/step.h"

/* Returns FILE. Exits on a mistake, and if a result would replace an input or cannot be written. */
const char *mtv_parse(int argc, char **argv);

/* The last value of the option with this long name: "" for a flag, and NULL if it was not given. */
const char *given(const char *name);

/* A step that runs `tool`, with -q and -j if they were given. */
struct step step_of(const char *tool);

/* The same, with all the options that were given for that tool, but for --json and --csv, which a page lacks.
 */
struct step step_with_options(const struct command *tool);

/* The first option that was given for `tool` but that `other`, which may be NULL, lacks; or NULL. */
const char *given_for(const struct command *tool, const struct command *other);

#endif
