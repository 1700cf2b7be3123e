/* Writing numbers that are known by their logarithm, and may lie outside the range of a double. */
#ifndef MTV_TEXT_LOG_FIELD_H
#define MTV_TEXT_LOG_FIELD_H

#include "base/output.h"

/* As write_real_field, for the number with this natural logarithm: "3.1e-2075" is no trouble. */
void write_log_field(struct output *output, double logarithm);

#endif
