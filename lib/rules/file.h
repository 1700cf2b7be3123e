/* Rules to and from text; formats/rules.md specifies the file. */
#ifndef MTV_RULES_FILE_H
#define MTV_RULES_FILE_H

#include "base/output.h"
#include "rules/rules.h"
#include "text/model/text.h"

extern const char *const caution_names[]; /* by enum caution, and then NULL */

void rules_write(struct output *output, const struct rules *rules);

/* Writes a value of the target as an itemset of one item. */
void write_value(struct output *output, const struct rules *rules, uint32_t value);

/* Reads whole rules. A file that is cut or edited, or of another kind, is refused with the cure. */
struct rules *rules_from_text(const struct model_text *text, struct error *error);

#endif
