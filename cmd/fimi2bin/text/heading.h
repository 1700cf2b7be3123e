/* What the name of a column says about it. */
#ifndef FIMI2BIN_TEXT_HEADING_H
#define FIMI2BIN_TEXT_HEADING_H

#include "data/items.h"
#include "fimi2bin/text/slice.h"

/* Where several columns could serve for one purpose, the later meaning here is the better one. */
enum meaning {
    MEANS_NOTHING,
    MEANS_ADDRESS, /* a postcode or a phone number */
    MEANS_ANSWER,  /* to the question in another column */
    MEANS_TIME,
    MEANS_COUNT, /* Freq, n */
    MEANS_QUANTITY,
    MEANS_ROW_NUMBER, /* id, index */
    MEANS_SOME_ID,    /* store_id */
    MEANS_PERSON,     /* customer, user */
    MEANS_ORDER,      /* transaction, invoice */
    MEANS_ITEM_CODE,  /* product_id, SKU */
    MEANS_DESCRIPTION,
    MEANS_ITEM, /* product, item_name */
    MEANS_ITEM_LIST,
};

enum meaning heading_meaning(struct slice heading);

/* The same, unless the other headings show an export in which it means something else. */
enum meaning heading_meaning_beside(const struct items *headings, const char *heading);

/* True also for "bandid" and "dx_code", which only the values can bear out. */
bool heading_may_be_id(const char *heading);

/* True for "ship_date" above 46090, and "time" above a Unix time, but not for "time" above 46090. */
bool heading_shows_date(const char *heading, struct slice number);

static inline bool means_key(enum meaning meaning)
{
    return meaning >= MEANS_ROW_NUMBER && meaning <= MEANS_ORDER;
}

static inline bool means_item(enum meaning meaning)
{
    return meaning >= MEANS_ITEM_CODE;
}

#endif
