/* Writing a column's values in a few groups, for the charts of the page. */
#ifndef MTV_LINKS_PROFILE_H
#define MTV_LINKS_PROFILE_H

#include "base/output.h"
#include "mtv-links/clause.h"

/* Ends a line with the group_condition. */
void write_group(struct output *output, const struct variable *variable, const uint16_t *groups,
                 uint32_t group);

/* The `#column` line, and its `#value` lines. */
void write_profile(struct output *output, const struct column *column, uint32_t row_count);

#endif
