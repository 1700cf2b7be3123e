/* The fuzz target for files of segments. It stands apart, since its columns are not those of fimi2bin. */
#ifndef MTV_TESTS_SEGMENTS_H
#define MTV_TESTS_SEGMENTS_H

#include "parsers/mutate.h"

bool parse_segments(const struct bytes *bytes, struct random *random);

#endif
