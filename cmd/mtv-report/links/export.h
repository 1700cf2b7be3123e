/* Links as data, for JSON and CSV. */
#ifndef MTV_REPORT_LINKS_EXPORT_H
#define MTV_REPORT_LINKS_EXPORT_H

#include "mtv-report/links/result.h"

void export_links(struct section *section, const struct links_result *result);

#endif
