/* Names that differ only in letter case. */
#ifndef FIMI2BIN_TEXT_FOLD_H
#define FIMI2BIN_TEXT_FOLD_H

#include "fimi2bin/text/slice.h"

/* The name with Latin, Greek and Cyrillic capitals in lower case; NUL-terminated, and valid until the next
 * call. */
struct slice fold_case(struct room *folder, struct slice name);

#endif
