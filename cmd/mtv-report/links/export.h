/* Links as data, for JSON and CSV. */
#ifndef MTV_REPORT_LINKS_EXPORT_H
#define MTV_REPORT_LINKS_EXPORT_H

#include "mtv-report/links/result.h"

#define LINK_LEVEL 0.05 /* a link is confirmed if its adjusted p-value is at most this */

void export_links(struct section *section, const struct links_result *result);

#endif
