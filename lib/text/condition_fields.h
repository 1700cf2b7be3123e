/* A condition on a column as the last fields of a line: see "Conditions" in formats/text.md. */
#ifndef MTV_TEXT_CONDITION_FIELDS_H
#define MTV_TEXT_CONDITION_FIELDS_H

#include "base/output.h"
#include "data/condition.h"
#include "text/result.h"

/* Writes a tab before each field, and ends the line. */
void write_condition(struct output *output, const struct condition *condition);

/* Reads it from `field` to the end of the line. condition_free it, also after a failure. */
bool field_condition(const struct result_line *line, size_t field, struct condition *condition);

#endif
