/* Themes and the other findings in words. Each function appends plain text, and nothing if there is nothing
 * to say. */
#ifndef MTV_REPORT_THEMES_SENTENCES_H
#define MTV_REPORT_THEMES_SENTENCES_H

#include "base/output.h"
#include "mtv-report/themes/report.h"

/* "82% of rows with eggs and flour have sugar, against 9% of all rows" */
void word_claim(struct output *output, const struct report *report, const struct theme *theme);

/* What stands before the theme's `along`. */
const char *along_label(const struct report *report, const struct entry *lead);

/* The functions with `most` name at most that many columns or sets, and count the rest. */
void word_skip(struct output *output, const struct report *report, const struct skip *skip, uint32_t most);
void word_exclusive_sets(struct output *output, const struct report *report, uint32_t most);

/* A sentence for each kind of itemset that is in no theme, with a blank in front. */
void word_left_out(struct output *output, const struct report *report);

/* What an itemset is to the themes: "leads theme 2", "correction". */
void word_role(struct output *output, const struct entry *entry);

#endif
