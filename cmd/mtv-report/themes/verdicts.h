/* The holdout tests that mtv-pval wrote, joined to the report. */
#ifndef MTV_REPORT_THEMES_VERDICTS_H
#define MTV_REPORT_THEMES_VERDICTS_H

#include "mtv-report/themes/report.h"

/* Fails if the file is not mtv-pval's, or tests an itemset that the summary lacks. */
bool verdicts_load(struct report *report, const char *path, struct error *error);

#endif
