/* The summary folded for a reader: each finding once, the best first. The model stays whole. */
#ifndef MTV_REPORT_THEMES_THEMES_H
#define MTV_REPORT_THEMES_THEMES_H

#include "mtv-report/themes/report.h"

/* Gives each entry its role, and the report its themes and skips. Load the verdicts first. Fails if the
 * model's background cannot be fitted alone. */
bool themes_find(struct report *report, struct error *error);

#endif
