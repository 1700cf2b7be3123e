/* The frame of the map and of the picture: a few itemsets as columns, and their items as lanes. */
#ifndef MTV_REPORT_FORMS_PAGE_PANEL_H
#define MTV_REPORT_FORMS_PAGE_PANEL_H

#include "mtv-report/forms/page/html.h"

enum {
    PANEL_MOST_COLUMNS = 32, /* the bits of a mask */
    LANE_HEIGHT = 20,        /* pixels; page.css has the same */
    PANEL_HEAD_HEIGHT = 28,
};

/* An item, or in a crowded panel all the items that are in the same itemsets. */
struct lane {
    uint32_t members; /* bit c is set if the itemset of column c has the items */
    uint32_t absent;  /* those of the members that want them absent */
    const uint32_t *items;
    uint32_t item_count;
};

struct panel {
    const struct chart_mark *columns[PANEL_MOST_COLUMNS]; /* those that share items stand together */
    uint32_t column_count;
    struct lane *lanes; /* owned; in a staircase down the columns */
    uint32_t lane_count;
    uint32_t *items; /* owned; the lanes point into it */
};

struct panel panel_of(const struct chart_mark *marks, uint32_t count);
void panel_free(struct panel *panel);

/* Writes the lanes' names and opens an SVG beside them; `kind` is its class. */
void panel_open(struct output *output, const struct panel *panel, const struct items *items,
                const char *kind);

/* Writes a column's outline and its heading; `left` and `width` are percentages of the SVG. */
void panel_write_column(struct output *output, double left, double width, const char *heading);

#endif
