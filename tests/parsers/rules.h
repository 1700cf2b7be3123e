/* The fuzz targets for the files that mtv-predict applies: rules and segments. */
#ifndef MTV_TESTS_RULES_H
#define MTV_TESTS_RULES_H

#include "parsers/mutate.h"

bool parse_rules(const struct bytes *bytes, struct random *random);
bool parse_segments(const struct bytes *bytes, struct random *random);

#endif
