/* The page's pictures of links. */
#ifndef MTV_REPORT_LINKS_CHARTS_H
#define MTV_REPORT_LINKS_CHARTS_H

#include "mtv-report/links/result.h"

/* Adds the listing, each finding with a chart, and a map of the columns. The links must have their findings.
 */
void add_charted_links(struct section *section, struct listing *listing, const struct links_result *result);

#endif
