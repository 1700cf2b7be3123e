/* Zips for tests, made from a "bundle": a text in which a line "== PATH" starts each member. */
#ifndef MTV_TESTS_BUNDLE_H
#define MTV_TESTS_BUNDLE_H

#include "base/output.h"

/* With `is_wide`, the members' sizes and places stand in Zip64 fields. Level 0 stores them as they are. */
void bundle_zip(const char *text, size_t length, int level, bool is_wide, struct output *zip);

#endif
