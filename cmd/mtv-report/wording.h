/* Words that all kinds of result share. They are plain text without control characters. */
#ifndef MTV_REPORT_WORDING_H
#define MTV_REPORT_WORDING_H

#include "model/model.h"
#include "mtv-report/pool.h"

/* An item's name, quoted where it could be misread in a list; "not name" if the item is absent. */
const char *literal_text(const struct items *items, uint32_t literal);

/* Its literals, joined by ", ". */
const char *itemset_text(const struct items *items, struct itemset itemset);

/* "1 row", "1,200 rows". */
const char *count_text(uint64_t count, const char *noun);

/* After a blank, why there may be more to find; or "". */
const char *stop_sentence(enum stop stop);

#endif
