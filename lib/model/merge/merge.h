/* The layout of the part that one more constraint makes, from the orders of the parts that it joins. */
#ifndef MTV_MODEL_MERGE_MERGE_H
#define MTV_MODEL_MERGE_MERGE_H

#include "model/distribution.h"

struct level_range {
    uint32_t first, last;
};

struct merger {
    struct layout *layout;         /* the new constraint is its last member */
    struct level_range unmeasured; /* the other levels have their widths */
    struct parts joined;           /* free(joined.at) */
};

/* With `ranks`, variables are in the order of their rank. Otherwise each part keeps its own order, and goes
 * into the largest where it should add the fewest states. */
struct merger merge_parts(const struct distribution *distribution, const struct constraint *added,
                          const uint32_t *ranks);

/* The highest version of the parts that the constraint would join, or 0. */
uint64_t merge_version(const struct distribution *distribution, const struct constraint *added);

#endif
