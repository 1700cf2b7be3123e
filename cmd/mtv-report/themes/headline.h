/* The words above and below a list of themes or itemsets. */
#ifndef MTV_REPORT_THEMES_HEADLINE_H
#define MTV_REPORT_THEMES_HEADLINE_H

#include "mtv-report/themes/report.h"

/* How much was found, and what share of the bits the summary saves; or that nothing was surprising. */
const char *summary_headline(const struct report *report, const struct listing *listing);

/* What the headline rests on: the scores of a flat list, why the search stopped, the holdout tests. */
const char *summary_details(const struct report *report, const struct listing *listing, bool is_flat);

/* How to read the list. */
const char *summary_legend(const struct report *report, bool is_flat);

#endif
