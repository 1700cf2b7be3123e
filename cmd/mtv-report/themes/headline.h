/* The words above and below a list of themes or itemsets. */
#ifndef MTV_REPORT_THEMES_HEADLINE_H
#define MTV_REPORT_THEMES_HEADLINE_H

#include "mtv-report/themes/report.h"

/* What was found, or that nothing was surprising. A flat list adds the share of the bits that it saves. */
const char *summary_headline(const struct report *report, const struct listing *listing, bool is_flat);

/* What the headline rests on: the scores of a flat list, why the search stopped, the holdout tests. */
const char *summary_details(const struct report *report, const struct listing *listing, bool is_flat);

/* For the foot: that the search lacked width, if that may have cost a line of the list; or "". */
const char *summary_width(const struct report *report, const struct listing *listing);

/* How to read the list. */
const char *summary_legend(const struct report *report, bool is_flat);

#endif
