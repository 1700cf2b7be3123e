/* Finding out how a file is to be read. formats/inputs.md gives the rules in words. */
#ifndef FIMI2BIN_DETECT_DETECT_H
#define FIMI2BIN_DETECT_DETECT_H

#include "fimi2bin/recipe.h"

/* Completes `recipe`, which has what the source knows, and leaves `text` at the first row of
 * data. Fails, naming the options for each, if two readings are plausible. */
bool detect(struct text *text, const struct settings *settings, struct recipe *recipe, struct error *error);

#endif
