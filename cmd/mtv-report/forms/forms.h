/* The four forms of a report, each for every kind of result. `title` is the user's, or NULL.
 * All but CSV go on to the sections that follow `section`. */
#ifndef MTV_REPORT_FORMS_FORMS_H
#define MTV_REPORT_FORMS_FORMS_H

#include "mtv-report/section.h"

enum { TABLE_LEAST_WIDTH = 20 };

/* No line takes more than `width` terminal columns, which is at least TABLE_LEAST_WIDTH. */
void write_table(struct output *output, const char *title, const struct section *section, size_t width);

/* One file of HTML that refers to nothing outside itself. */
void write_page(struct output *output, const char *title, const struct section *section);

void write_json(struct output *output, const char *title, const struct section *section);
void write_csv(struct output *output, const struct section *section);

#endif
