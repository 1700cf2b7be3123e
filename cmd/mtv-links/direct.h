/* Telling links from pairs that other columns explain. */
#ifndef MTV_LINKS_DIRECT_H
#define MTV_LINKS_DIRECT_H

#include "model/model.h"
#include "mtv-links/pairs.h"

/* A pair counts for its least gain given any one or two variables between its ends. This takes the pair that
 * counts most as a link, until none pays, and then drops the links that later ones explain. It leaves the
 * direct pairs, best first, and with a target the explained ones after them. No two have the same columns.
 * STOP_STEPS means that there may be weaker links, which were too much work to tell apart. */
enum stop choose_links(const struct study *study, struct pairs *pairs);

#endif
