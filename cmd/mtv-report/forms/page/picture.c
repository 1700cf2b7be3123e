/* Rows run from left to right in bands: one for each itemset, and a last for the rows that match none. A row
 * goes to the rarest itemset that it matches, or a subset would swallow the bands of its supersets. The
 * picture has a fixed number of slots, each showing one real row, so its size does not grow with the data. */
#include "base/memory.h"
#include "mtv-report/forms/page/panel.h"

#include <inttypes.h>
#include <math.h>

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
    const uint32_t stripes = MIN(lane->item_count, MOST_STRIPES);
    const uint32_t item = lane->items[stripe * lane->item_count / stripes];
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
        for (uint32_t stripe = 0; stripe < MIN(panel->lanes[l].item_count, MOST_STRIPES); stripe++)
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
    panel_free(&picture.panel);
}
