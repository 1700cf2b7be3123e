/* Themes and the other findings in words. A text is "" if there is nothing to say. */
#ifndef MTV_REPORT_THEMES_SENTENCES_H
#define MTV_REPORT_THEMES_SENTENCES_H

#include "mtv-report/themes/report.h"

/* "82% of rows with eggs and flour have sugar, against 9% of all rows" */
const char *claim_text(const struct report *report, const struct theme *theme);

/* What stands before the theme's `along`. */
const char *along_label(const struct report *report, const struct entry *lead);

/* The functions with `most` name at most that many columns or sets, and count the rest. */
const char *skip_text(const struct report *report, const struct skip *skip, uint32_t most);
const char *exclusive_sets_text(const struct report *report, uint32_t most);

/* A sentence for each kind of itemset that is in no theme. */
const char *left_out_text(const struct report *report);

/* What an itemset is to the themes: "leads theme 2", "correction". */
const char *role_text(const struct entry *entry);

#endif
