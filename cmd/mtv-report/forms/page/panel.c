#include "mtv-report/forms/page/panel.h"

#include "base/memory.h"
#include "mtv-report/wording.h"

#include <inttypes.h>

enum { MOST_SINGLE_LANES = 80 }; /* with more items than this, alike ones share a lane */

static bool share_item(struct itemset a, struct itemset b)
{
    for (uint32_t i = 0; i < a.size; i++) {
        const uint32_t item = literal_item(a.literals[i]);
        if (itemset_has(b, literal_present(item)) || itemset_has(b, literal_absent(item)))
            return true;
    }
    return false;
}

/* Next comes the first mark that shares an item with one already placed, or else the first that is left. */
static void order_columns(struct panel *panel, const struct chart_mark *marks, uint32_t count)
{
    uint32_t left = UINT32_MAX >> (PANEL_MOST_COLUMNS - count);
    uint32_t linked = 0;
    while (left != 0) {
        const int next = __builtin_ctz((left & linked) != 0 ? left & linked : left);
        left &= ~(1U << next);
        panel->columns[panel->column_count++] = &marks[next];
        for (uint32_t i = 0; i < count; i++) {
            if (share_item(marks[next].itemset, marks[i].itemset))
                linked |= 1U << i;
        }
    }
}

/* Fills panel->items with each item of the columns once, and returns how many there are. */
static uint32_t gather_items(struct panel *panel)
{
    size_t count = 0;
    size_t capacity = 0;
    for (uint32_t c = 0; c < panel->column_count; c++) {
        const struct itemset itemset = panel->columns[c]->itemset;
        RESERVE(panel->items, capacity, count + itemset.size);
        for (uint32_t i = 0; i < itemset.size; i++)
            panel->items[count++] = literal_item(itemset.literals[i]);
    }
    return sort_unique(panel->items, count);
}

static struct lane lane_of(const struct panel *panel, const uint32_t *item)
{
    struct lane lane = {.items = item, .item_count = 1};
    for (uint32_t c = 0; c < panel->column_count; c++) {
        if (itemset_has(panel->columns[c]->itemset, literal_present(*item)))
            lane.members |= 1U << c;
        if (itemset_has(panel->columns[c]->itemset, literal_absent(*item)))
            lane.absent |= 1U << c;
    }
    lane.members |= lane.absent;
    return lane;
}

/* In the order of a Gray code, which cuts each itemset into few runs of lanes, and the first into one. */
static int compare_lanes(const void *left, const void *right)
{
    const struct lane *a = left;
    const struct lane *b = right;
    if (a->members != b->members) {
        const uint32_t first_difference = 1U << __builtin_ctz(a->members ^ b->members);
        return __builtin_parity(a->members & (2 * first_difference - 1)) ? -1 : 1;
    }
    if (a->absent != b->absent)
        return a->absent < b->absent ? -1 : 1;
    return (*a->items > *b->items) - (*a->items < *b->items);
}

/* Puts panel->items in the order of the sorted lanes, one per item, so that alike lanes can be joined. */
static void join_lanes(struct panel *panel, uint32_t item_count)
{
    uint32_t *ordered = allocate(item_count, sizeof *ordered);
    for (uint32_t i = 0; i < item_count; i++) {
        struct lane lane = panel->lanes[i];
        ordered[i] = *lane.items;
        lane.items = &ordered[i];
        struct lane *last = &panel->lanes[MAX(panel->lane_count, 1) - 1];
        if (i > 0 && item_count > MOST_SINGLE_LANES && last->members == lane.members &&
            last->absent == lane.absent)
            last->item_count++;
        else
            panel->lanes[panel->lane_count++] = lane;
    }
    free(panel->items);
    panel->items = ordered;
}

struct panel panel_of(const struct chart_mark *marks, uint32_t count)
{
    struct panel panel = {0};
    order_columns(&panel, marks, count);
    const uint32_t item_count = gather_items(&panel);
    panel.lanes = allocate(item_count, sizeof *panel.lanes);
    for (uint32_t i = 0; i < item_count; i++)
        panel.lanes[i] = lane_of(&panel, &panel.items[i]);
    qsort(panel.lanes, item_count, sizeof *panel.lanes, compare_lanes);
    join_lanes(&panel, item_count);
    return panel;
}

void panel_free(struct panel *panel)
{
    free(panel->lanes);
    free(panel->items);
}

static const char *lane_names(const struct items *items, const struct lane *lane)
{
    const struct itemset set = {pool_allocate(lane->item_count, sizeof *set.literals), lane->item_count};
    for (uint32_t i = 0; i < set.size; i++)
        set.literals[i] = literal_present(lane->items[i]);
    return escaped(itemset_text(items, set));
}

void panel_open(struct output *output, const struct panel *panel, const struct items *items, const char *kind)
{
    output_string(output, "<div class=\"panel\"><ul class=\"lanes\">\n");
    for (uint32_t l = 0; l < panel->lane_count; l++) {
        const struct lane *lane = &panel->lanes[l];
        const char *names = lane_names(items, lane);
        output_format(output, "<li title=\"%s\"><span>%s</span>", names, names);
        if (lane->item_count > 1)
            output_format(output, "<small>%" PRIu32 "</small>", lane->item_count);
        output_string(output, "</li>\n");
    }
    output_format(output, "</ul><svg class=\"%s\" role=\"img\" aria-label=\"%s\" height=\"%" PRIu32 "\">\n",
                  kind, kind, PANEL_HEAD_HEIGHT + panel->lane_count * LANE_HEIGHT);
}

void panel_write_column(struct output *output, double left, double width, const char *heading)
{
    output_format(
        output, "<rect x=\"%.2f%%\" width=\"%.2f%%\" height=\"100%%\"/><text x=\"%.2f%%\" y=\"%d\">%s</text>",
        left, width, left + width / 2, PANEL_HEAD_HEIGHT / 2, heading);
}
