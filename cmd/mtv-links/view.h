/* Which kind of result suits a file and a question. mtv asks before it searches. */
#ifndef MTV_LINKS_VIEW_H
#define MTV_LINKS_VIEW_H

#include "data/dataset.h"

/* With a target: "links" if it is a column of exact numbers, else "rules". Without: "links" if columns hold
 * most of the data's ones, and `containing` is NULL or not one value of a column; else "themes". NULL on an
 * error. */
const char *choose_view(const char *data_path, const char *target, const char *containing,
                        struct error *error);

#endif
