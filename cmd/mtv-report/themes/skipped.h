/* Columns of a table that rows leave empty together. */
#ifndef MTV_REPORT_THEMES_SKIPPED_H
#define MTV_REPORT_THEMES_SKIPPED_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* Fills report->skips, the best first. */
void skips_find(struct report *report, const struct evidence *evidence);

/* The natural logarithm of how much more frequent an itemset is because the rows that answer one of
 * its columns also answer the others. */
double skips_log_lift(const struct report *report, const struct evidence *evidence, struct itemset itemset);

#endif
