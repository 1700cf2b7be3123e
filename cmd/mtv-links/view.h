/* Which kind of result suits a file and a question. mtv asks before it searches. */
#ifndef MTV_LINKS_VIEW_H
#define MTV_LINKS_VIEW_H

#include "data/dataset.h"

/* Without a target: "links" if `containing` names a column, or is NULL and columns hold most of the data's
 * ones; else "themes". With one: "links" if it is a column of exact numbers; else "both", for links and
 * rules, if columns hold most ones; else "rules". NULL on an error. */
const char *choose_view(const char *data_path, const char *target, const char *containing,
                        struct error *error);

#endif
