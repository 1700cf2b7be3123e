/* The binary data that --like names: the items and ranges into which new rows are read. */
#ifndef FIMI2BIN_LIKE_H
#define FIMI2BIN_LIKE_H

#include "base/error.h"
#include "data/items.h"
#include "fimi2bin/settings.h"

struct recipe;

struct like {
    struct items *items;
    struct items *attributes; /* their names */
    struct items *binned;     /* the names of those that have ranges */
    struct items *prefixes;   /* what plain items have before a "=", as those of lists do */
    uint32_t *last_values,
        *earlier_values; /* by attribute, and by item: chains of items; the former count from 1 */
};

/* It takes over the items. A `like` that starts zeroed is to be freed even if loading fails. */
struct like like_of(struct items *items);
bool like_load(struct like *like, const char *path, struct error *error);
void like_free(struct like *like);

/* Adds the --like items to `written`, but for those of columns that the file lacks; it warns of those. */
void like_adopt(const struct settings *settings, const struct recipe *recipe, const char *file,
                struct items *written);

/* Reads the value "20..39", or "20" as a range of one number. */
bool parse_range(struct slice value, char decimal_mark, double *low, double *high);

#endif
