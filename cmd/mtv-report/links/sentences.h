/* Links and structure in words. */
#ifndef MTV_REPORT_LINKS_SENTENCES_H
#define MTV_REPORT_LINKS_SENTENCES_H

#include "mtv-report/links/result.h"

/* A column's name as the screen shows it: see short_name. */
const char *column_text(const struct links_result *result, const char *name);

/* "Fare and Sex", "Fare falls with Pclass". That of the first link of a group names the group's columns. */
const char *link_headline(const struct links_result *result, const struct link *link, bool is_whole);

/* "Survived=1 in 74% of 314 rows with Sex=female, against 19% of the other 577". Unless `stands_alone`, it
 * leaves long names to the link's own headline. */
const char *link_sentence(const struct links_result *result, const struct link *link, bool stands_alone);

/* Adds notes on the structure, and on the columns that only seem to tell of a target. Unless `is_whole` they
 * fill at most four lines of `width`, and two. Returns true if something was left out. */
bool add_link_notes(struct section *section, const struct links_result *result, bool is_whole, size_t width);

#endif
