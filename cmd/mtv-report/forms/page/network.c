/* Nodes as a list of names, joined by arcs, and beside them what is known of the chosen node. */
#include "base/memory.h"
#include "mtv-report/forms/page/html.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { NODE_HEIGHT = 26 }; /* pixels; page.css has the same */
enum { LONG_LABEL = 32 };  /* bytes, past which a name takes two lines of small print */

struct walk {
    const struct chart *chart;
    uint32_t *order, count; /* the nodes, from the top */
    uint32_t *places;       /* by node; from 1, and 0 until it is placed */
};

/* Goes depth first along the first `marks` marks, in their order, so that the best arcs are short. */
static void place_nodes(struct walk *walk, uint32_t node, uint32_t marks)
{
    if (walk->places[node] > 0)
        return;
    walk->order[walk->count++] = node;
    walk->places[node] = walk->count;
    for (uint32_t m = 0; m < marks; m++) {
        const uint32_t *ends = walk->chart->marks[m].ends;
        if (ends[0] == node || ends[1] == node)
            place_nodes(walk, ends[ends[0] == node], marks);
    }
}

static uint32_t span_of(const struct walk *walk, const struct chart_mark *mark)
{
    const uint32_t first = walk->places[mark->ends[0]], second = walk->places[mark->ends[1]];
    return MAX(first, second) - MIN(first, second);
}

/* Half an ellipse, whose width is a percentage so that it stretches to any screen. */
static void draw_arc(struct output *output, const struct walk *walk, const struct chart_mark *mark,
                     uint32_t longest)
{
    const struct finding *finding = mark->finding;
    const double width = 92 * pow((double)span_of(walk, mark) / MAX(longest, 6), 0.6);
    const double middle = NODE_HEIGHT * (walk->places[mark->ends[0]] + walk->places[mark->ends[1]] - 1) / 2.0;
    const bool is_first = finding != NULL && finding->rank <= FIRST_SCREEN;
    output_format(output, "<g class=\"%s\" data-ends=\"node-%" PRIu32 " node-%" PRIu32 "\">",
                  finding == NULL ? "dashed"
                  : is_first      ? "first"
                                  : "later",
                  mark->ends[0], mark->ends[1]);
    if (finding != NULL)
        open_link(output, finding);
    output_format(output, "<ellipse cy=\"%.0f\" rx=\"%.1f%%\" ry=\"%.0f\" stroke-width=\"%.1f\"/>", middle,
                  width, NODE_HEIGHT * span_of(walk, mark) / 2.0, 1.2 + 4 * sqrt(mark->weight));
    if (is_first)
        output_format(output, "<text class=\"x label\" x=\"%.1f%%\" y=\"%.0f\" dy=\"4\">%" PRIu32 "</text>",
                      width, middle, finding->rank);
    output_string(output, finding != NULL ? "</a></g>\n" : "</g>\n");
}

void draw_network(struct output *output, const struct chart *chart)
{
    const struct listing *nodes = chart->nodes;
    struct walk walk = {.chart = chart,
                        .order = pool_allocate(nodes->count, sizeof *walk.order),
                        .places = pool_allocate(nodes->count, sizeof *walk.places)};
    uint32_t longest = 0;
    for (uint32_t m = 0; m < chart->count; m++) {
        for (size_t end = 0; end < LENGTH(chart->marks[m].ends); end++)
            place_nodes(&walk, chart->marks[m].ends[end],
                        m < FIRST_SCREEN ? MIN(chart->count, FIRST_SCREEN) : chart->count);
        longest = MAX(longest, span_of(&walk, &chart->marks[m]));
    }
    const uint32_t joined_count = walk.count;
    output_string(output, "<div class=\"network\"><div class=\"graph\"><nav>\n");
    for (uint32_t i = 0; i < nodes->count; i++)
        place_nodes(&walk, i, 0);
    for (uint32_t i = 0; i < nodes->count; i++) {
        const char *name = escaped(nodes->at[walk.order[i]].headline);
        output_format(output,
                      "<a href=\"#node-%" PRIu32 "\" title=\"%s\" class=\"%s%s\"><span>%s</span></a>\n",
                      walk.order[i], name, i < joined_count ? "" : "alone",
                      strlen(name) > LONG_LABEL ? " long" : "", name);
    }
    output_format(output, "</nav><svg height=\"%" PRIu32 "\">\n", NODE_HEIGHT * nodes->count);
    for (uint32_t m = chart->count; m-- > 0;) /* the first marks go on top */
        draw_arc(output, &walk, &chart->marks[m], longest);
    output_string(output, "</svg></div>\n");
    for (uint32_t i = 0; i < nodes->count; i++) {
        output_format(output, "<aside id=\"node-%" PRIu32 "\" class=\"items\">", i);
        write_finding(output, &nodes->at[i], true);
        output_string(output, "</aside>\n");
    }
    output_string(output, "</div>\n");
}
