/* Two pictures of itemsets: the map of their items, and the rows behind them. Both are panels, which have a
 * few itemsets as columns, and their items as lanes. */
#include "base/memory.h"
#include "mtv-report/forms/page/html.h"
#include "mtv-report/wording.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>

enum {
    MAP_COLUMNS = 20,       /* as many as fit a phone, and a mask; later panels are folded away */
    MOST_SINGLE_LANES = 80, /* with more items than this, alike ones share a lane */
    LANE_HEIGHT = 20,       /* pixels; page.css has the same */
    PANEL_HEAD_HEIGHT = 28,
};

/* An item, or in a crowded panel all the items that are in the same itemsets. */
struct lane {
    uint32_t members; /* bit c is set if the itemset of column c has the items */
    uint32_t absent;  /* those of the members that want them absent */
    uint32_t first;   /* its first item */
    struct itemset items;
};

struct panel {
    const struct chart_mark *columns[MAP_COLUMNS]; /* those that share items stand together */
    uint32_t column_count;
    struct lane *lanes; /* in a staircase down the columns */
    uint32_t lane_count;
};

static struct lane lane_of(const struct panel *panel, uint32_t item)
{
    struct lane lane = {.first = item};
    for (uint32_t c = 0; c < panel->column_count; c++) {
        lane.members |= (uint32_t)itemset_has(panel->columns[c]->itemset, literal_present(item)) << c;
        lane.absent |= (uint32_t)itemset_has(panel->columns[c]->itemset, literal_absent(item)) << c;
    }
    lane.members |= lane.absent;
    return lane;
}

/* Next comes the first column that shares an item with one already placed, or else the first that is left. */
static void order_columns(struct panel *panel)
{
    const struct panel given = *panel;
    uint32_t left = (1U << panel->column_count) - 1;
    uint32_t linked = 0;
    for (uint32_t c = 0; left != 0; c++) {
        const int next = __builtin_ctz((left & linked) != 0 ? left & linked : left);
        left &= ~(1U << next);
        panel->columns[c] = given.columns[next];
        for (uint32_t i = 0; i < panel->columns[c]->itemset.size; i++)
            linked |= lane_of(&given, literal_item(panel->columns[c]->itemset.literals[i])).members;
    }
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
    return (a->first > b->first) - (a->first < b->first);
}

static struct panel panel_of(const struct chart_mark *marks, uint32_t count)
{
    struct panel panel = {.column_count = count};
    size_t size = 0;
    for (uint32_t c = 0; c < count; c++) {
        panel.columns[c] = &marks[c];
        size += marks[c].itemset.size;
    }
    order_columns(&panel);
    uint32_t *items = pool_allocate(size, sizeof *items);
    for (uint32_t c = 0, end = 0; c < count; c++) {
        for (uint32_t i = 0; i < marks[c].itemset.size; i++)
            items[end++] = literal_item(marks[c].itemset.literals[i]);
    }
    size = sort_unique(items, size);
    struct lane *lanes = panel.lanes = pool_allocate(size, sizeof *lanes);
    for (size_t i = 0; i < size; i++)
        lanes[i] = lane_of(&panel, items[i]);
    qsort(lanes, size, sizeof *lanes, compare_lanes);

    /* `items` now takes the literals in the order of the lanes, so that a lane can grow by the next. */
    for (size_t i = 0; i < size; i++) {
        const struct lane lane = lanes[i], last = lanes[MAX(panel.lane_count, 1) - 1];
        items[i] = literal_present(lane.first);
        if (i == 0 || size <= MOST_SINGLE_LANES || last.members != lane.members || last.absent != lane.absent)
            lanes[panel.lane_count++] = (struct lane){lane.members, lane.absent, lane.first, {&items[i], 0}};
        lanes[panel.lane_count - 1].items.size++;
    }
    return panel;
}

/* Writes the lanes' names and opens an SVG beside them; `kind` is its class. */
static void panel_open(struct output *output, const struct panel *panel, const struct items *items,
                       const char *kind)
{
    output_string(output, "<div class=\"panel\"><ul class=\"lanes\">\n");
    for (uint32_t l = 0; l < panel->lane_count; l++) {
        const struct lane *lane = &panel->lanes[l];
        const char *names = escaped(itemset_text(items, lane->items));
        output_format(output, "<li title=\"%s\"><span>%s</span>", names, names);
        if (lane->items.size > 1)
            output_format(output, "<small>%" PRIu32 "</small>", lane->items.size);
        output_string(output, "</li>\n");
    }
    output_format(output, "</ul><svg class=\"%s\" role=\"img\" aria-label=\"%s\" height=\"%" PRIu32 "\">\n",
                  kind, kind, PANEL_HEAD_HEIGHT + panel->lane_count * LANE_HEIGHT);
}

/* A column's outline and its heading; `left` and `width` are percentages of the SVG. */
static void panel_write_column(struct output *output, double left, double width, const char *heading)
{
    output_format(
        output, "<rect x=\"%.2f%%\" width=\"%.2f%%\" height=\"100%%\"/><text x=\"%.2f%%\" y=\"%d\">%s</text>",
        left, width, left + width / 2, PANEL_HEAD_HEIGHT / 2, heading);
}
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

/* Rows run from left to right in bands: one for each itemset, and a last for the rows that match none. A row
 * goes to the rarest itemset that it matches, or a subset would swallow the bands of its supersets. The
 * picture has a fixed number of slots, each showing one real row, so its size does not grow with the data. */

enum {
    PICTURE_COLUMNS = 12,
    SLOTS = 420,
    LEAST_SLOTS = 20, /* of a band, to hold its rank */
    LANE_UNITS = 120, /* of height; whole numbers keep the paths short */
    LANE_MARGIN = 6,
    MOST_STRIPES = 9, /* items drawn of a lane that has many */
};

enum shade { SHADE_EMPTY, SHADE_LOOSE, SHADE_COVERED, SHADE_BLOCK, SHADE_RARE_BLOCK, SHADE_COUNT };

struct placed_row {
    uint32_t band;
    uint32_t matches; /* a bit for each column */
    uint32_t row;
};

struct band {
    uint32_t row_count;
    uint32_t first_slot, slot_count;
};

struct picture {
    const struct dataset *dataset;
    struct panel panel;
    struct band bands[PICTURE_COLUMNS + 1];
    struct placed_row slots[SLOTS];
    uint32_t slot_count;
};

static struct placed_row place_row(const struct picture *picture, uint32_t row)
{
    const struct panel *panel = &picture->panel;
    struct placed_row placed = {.band = panel->column_count, .row = row};
    for (uint32_t c = 0; c < panel->column_count; c++) {
        if (!row_supports(dataset_row(picture->dataset, row), panel->columns[c]->itemset))
            continue;
        if (placed.matches == 0 || panel->columns[c]->value < panel->columns[placed.band]->value)
            placed.band = c;
        placed.matches |= 1U << c;
    }
    return placed;
}

static int compare_placed(const void *left, const void *right)
{
    const struct placed_row *a = left;
    const struct placed_row *b = right;
    if (a->band != b->band)
        return a->band < b->band ? -1 : 1;
    if (a->matches != b->matches)
        return a->matches > b->matches ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

/* A band's width grows with the root of its rows: in proportion, sparse data would show no blocks at all. */
static void size_bands(struct picture *picture)
{
    double total = 0;
    uint32_t spare = SLOTS;
    for (size_t b = 0; b < LENGTH(picture->bands); b++) {
        total += sqrt(picture->bands[b].row_count);
        spare -= picture->bands[b].row_count > 0 ? LEAST_SLOTS : 0;
    }
    for (size_t b = 0; b < LENGTH(picture->bands); b++) {
        struct band *band = &picture->bands[b];
        band->first_slot = picture->slot_count;
        if (band->row_count > 0)
            band->slot_count = LEAST_SLOTS + (uint32_t)(spare * sqrt(band->row_count) / total);
        picture->slot_count += band->slot_count;
    }
}

static void fill_slots(struct picture *picture)
{
    const uint32_t row_count = picture->dataset->row_count;
    struct placed_row *rows = allocate(row_count, sizeof *rows);
    for (uint32_t row = 0; row < row_count; row++) {
        rows[row] = place_row(picture, row);
        picture->bands[rows[row].band].row_count++;
    }
    qsort(rows, row_count, sizeof *rows, compare_placed);
    size_bands(picture);

    const struct placed_row *band_rows = rows;
    for (size_t b = 0; b < LENGTH(picture->bands); b++) {
        const struct band band = picture->bands[b];
        for (uint64_t slot = 0; slot < band.slot_count; slot++)
            picture->slots[band.first_slot + slot] = band_rows[slot * band.row_count / band.slot_count];
        band_rows += band.row_count;
    }
    free(rows);
}

static enum shade shade_of(const struct picture *picture, const struct lane *lane, uint32_t item,
                           uint32_t slot)
{
    const struct placed_row placed = picture->slots[slot];
    if (!row_has(dataset_row(picture->dataset, placed.row), item))
        return SHADE_EMPTY;
    if (lane->members >> placed.band & 1)
        return picture->panel.columns[placed.band]->finding->direction == DIRECTION_LESS ? SHADE_RARE_BLOCK
                                                                                         : SHADE_BLOCK;
    return (lane->members & placed.matches) != 0 ? SHADE_COVERED : SHADE_LOOSE;
}

/* Adds a rectangle for each run of one shade along an item's stripe to the path of that shade. */
static void trace_stripe(const struct picture *picture, uint32_t lane_index, uint32_t stripe,
                         struct output *const *paths)
{
    const struct lane *lane = &picture->panel.lanes[lane_index];
    const uint32_t stripes = MIN(lane->items.size, MOST_STRIPES);
    const uint32_t item = literal_item(lane->items.literals[stripe * lane->items.size / stripes]);
    const uint32_t top = stripe * (LANE_UNITS - 2 * LANE_MARGIN) / stripes;
    const uint32_t bottom = (stripe + 1) * (LANE_UNITS - 2 * LANE_MARGIN) / stripes;
    for (uint32_t start = 0, end = 0; start < picture->slot_count; start = end) {
        const enum shade shade = shade_of(picture, lane, item, start);
        while (end < picture->slot_count && shade_of(picture, lane, item, end) == shade)
            end++;
        if (shade != SHADE_EMPTY) {
            output_format(paths[shade], "M%" PRIu32 " %" PRIu32 "H%" PRIu32 "v%" PRIu32 "H%" PRIu32 "z",
                          start, lane_index * LANE_UNITS + LANE_MARGIN + top, end, bottom - top, start);
        }
    }
}

static void write_cells(struct output *output, const struct picture *picture)
{
    static const char *const classes[SHADE_COUNT] = {[SHADE_LOOSE] = "loose",
                                                     [SHADE_COVERED] = "covered",
                                                     [SHADE_BLOCK] = "block",
                                                     [SHADE_RARE_BLOCK] = "block less"};
    const struct panel *panel = &picture->panel;
    struct output *paths[SHADE_COUNT] = {NULL};
    for (int shade = SHADE_LOOSE; shade < SHADE_COUNT; shade++)
        paths[shade] = output_to_memory();
    for (uint32_t l = 0; l < panel->lane_count; l++) {
        for (uint32_t stripe = 0; stripe < MIN(panel->lanes[l].items.size, MOST_STRIPES); stripe++)
            trace_stripe(picture, l, stripe, paths);
    }
    output_format(output,
                  "<svg y=\"%d\" height=\"%" PRIu32 "\" viewBox=\"0 0 %" PRIu32 " %" PRIu32
                  "\" preserveAspectRatio=\"none\">\n",
                  PANEL_HEAD_HEIGHT, panel->lane_count * LANE_HEIGHT, picture->slot_count,
                  panel->lane_count * LANE_UNITS);
    for (int shade = SHADE_LOOSE; shade < SHADE_COUNT; shade++) {
        output_format(output, "<path class=\"%s\" d=\"%s\"/>\n", classes[shade],
                      output_text(paths[shade], NULL));
        output_close(paths[shade]);
    }
    output_string(output, "</svg>\n");
}

static void write_band(struct output *output, const struct picture *picture, uint32_t index)
{
    const struct band band = picture->bands[index];
    const double x = 100.0 * band.first_slot / picture->slot_count;
    const double width = 100.0 * band.slot_count / picture->slot_count;
    const bool is_rest = index == picture->panel.column_count;
    if (is_rest)
        output_format(output, "<a><title>rows that match none of these: %s</title>",
                      figure_whole(band.row_count).text);
    else
        open_link(output, picture->panel.columns[index]->finding);
    panel_write_column(output, x, width,
                       is_rest ? "none" : figure_whole(picture->panel.columns[index]->finding->rank).text);
    output_string(output, "</a>\n");
}

void draw_rows(struct output *output, const struct chart *chart)
{
    struct picture picture = {.dataset = chart->dataset,
                              .panel = panel_of(chart->marks, MIN(chart->count, PICTURE_COLUMNS))};
    fill_slots(&picture);
    output_format(
        output,
        "<p class=\"caption\">Each thin column is a row of the data, marked at the items that it has. Rows "
        "stand under the rarest %s that they match, a block of <b class=\"more\">more</b> or "
        "<b class=\"less\">fewer</b> rows than expected. Others that they match are <b class=\"covered\">"
        "paler</b>, and the rest is grey. Large groups are sampled and small ones widened.</p>\n",
        chart->marks->finding->noun);
    panel_open(output, &picture.panel, chart->items, "rows");
    write_cells(output, &picture);
    for (uint32_t b = 0; b <= picture.panel.column_count; b++) {
        if (picture.bands[b].row_count > 0)
            write_band(output, &picture, b);
    }
    output_string(output, "</svg></div>\n");
}
