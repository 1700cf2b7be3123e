/* Which items each itemset joins: a column for each, with a dot at each of its items. */
#include "base/memory.h"
#include "mtv-report/forms/page/panel.h"

#include <ctype.h>
#include <inttypes.h>

enum { MAP_COLUMNS = 20 }; /* itemsets in a panel, as many as fit a phone; later panels are folded away */

static uint32_t lane_middle(uint32_t lane)
{
    return PANEL_HEAD_HEIGHT + lane * LANE_HEIGHT + LANE_HEIGHT / 2;
}

static void write_column(struct output *output, const struct panel *panel, uint32_t column)
{
    const double width = 100.0 / panel->column_count;
    const double x = (column + 0.5) * width;
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;
    for (uint32_t l = 0; l < panel->lane_count; l++) {
        if (panel->lanes[l].members >> column & 1) {
            first = MIN(first, l);
            last = l;
        }
    }
    open_link(output, panel->columns[column]->finding);
    panel_write_column(output, column * width, width,
                       figure_whole(panel->columns[column]->finding->rank).text);
    output_format(output, "<line x1=\"%.2f%%\" x2=\"%.2f%%\" y1=\"%" PRIu32 "\" y2=\"%" PRIu32 "\"/>", x, x,
                  lane_middle(first), lane_middle(last));
    for (uint32_t l = first; l <= last; l++) {
        if (panel->lanes[l].members >> column & 1) {
            output_format(output, "<circle%s cx=\"%.2f%%\" cy=\"%" PRIu32 "\" r=\"4.5\"/>",
                          panel->lanes[l].absent >> column & 1 ? " class=\"absent\"" : "", x, lane_middle(l));
        }
    }
    output_string(output, "</a>\n");
}

static void write_panel(struct output *output, const struct chart *chart, uint32_t first, uint32_t end)
{
    struct panel panel = panel_of(chart->marks + first, end - first);
    panel_open(output, &panel, chart->items, "map");
    for (uint32_t c = 0; c < panel.column_count; c++)
        write_column(output, &panel, c);
    output_string(output, "</svg></div>\n");
    panel_free(&panel);
}

static void open_fold(struct output *output, const char *noun, uint32_t first, uint32_t end)
{
    output_format(output, "<details><summary>%c%s%s %s", toupper(*noun), noun + 1, end - first > 1 ? "s" : "",
                  figure_whole(first + 1).text);
    if (end - first > 1)
        output_format(output, " to %s", figure_whole(end).text);
    output_string(output, "</summary>\n");
}

void draw_items(struct output *output, const struct chart *chart)
{
    const char *noun = chart->marks->finding->noun;
    const bool has_outer_fold = chart->count > 4 * MAP_COLUMNS;
    bool has_absent_item = false;
    for (uint32_t m = 0; m < chart->count; m++) {
        for (uint32_t i = 0; i < chart->marks[m].itemset.size; i++)
            has_absent_item = has_absent_item || literal_is_absent(chart->marks[m].itemset.literals[i]);
    }
    output_format(
        output,
        "<p class=\"caption\">A column for each %s, under its rank, with a dot at each of its items%s. "
        "Those that share items stand together.</p>\n",
        noun, has_absent_item ? " and a ring at an item that must be absent" : "");
    write_panel(output, chart, 0, MIN(chart->count, MAP_COLUMNS));
    if (has_outer_fold)
        open_fold(output, noun, MAP_COLUMNS, chart->count);
    for (uint32_t first = MAP_COLUMNS; first < chart->count; first += MAP_COLUMNS) {
        const uint32_t end = MIN(chart->count, first + MAP_COLUMNS);
        open_fold(output, noun, first, end);
        write_panel(output, chart, first, end);
        output_string(output, "</details>\n");
    }
    output_string(output, has_outer_fold ? "</details>\n" : "");
}
