/* Values on one scale, a line for each: as bars or dots, or as a grid of shaded cells. */
#include "mtv-report/conditions.h"
#include "mtv-report/forms/page/html.h"

#include <inttypes.h>
#include <math.h>

static double place(const struct chart *chart, double value)
{
    return 100 * (chart->end > chart->start ? (value - chart->start) / (chart->end - chart->start) : value);
}

static const char *value_text(const struct chart *chart, double value)
{
    return escaped(chart->type == CHART_DOTS ? number_text(value, (chart->end - chart->start) / 10)
                                             : text_of("%s", figure_share(value).text));
}

static void draw_bar(struct output *output, const struct chart *chart, const struct chart_mark *mark)
{
    const double value = place(chart, mark->value);
    const double usual = place(chart, mark->usual);
    output_string(output, "<svg><rect class=\"track\" y=\"4\" width=\"100%\" height=\"14\"/>");
    if (!isnan(value) && chart->type == CHART_BARS)
        output_format(output, "<rect y=\"4\" width=\"%.2f%%\" height=\"14\"/>", value);
    if (!isnan(usual))
        output_format(output, "<line x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"22\"/>", usual, usual);
    if (!isnan(mark->low))
        output_format(output,
                      "<line class=\"interval\" x1=\"%.2f%%\" x2=\"%.2f%%\" y1=\"11\" y2=\"11\"/>"
                      "<title>95%% interval: %s to %s</title>",
                      place(chart, mark->low), place(chart, mark->high), value_text(chart, mark->low),
                      value_text(chart, mark->high));
    if (!isnan(value) && chart->type == CHART_DOTS)
        output_format(output, "<circle class=\"dot\" cx=\"%.2f%%\" cy=\"11\" r=\"4.5\"/>", value);
    if (!isnan(mark->tested))
        output_format(output, "<circle cx=\"%.2f%%\" cy=\"11\" r=\"4\"/>", place(chart, mark->tested));
    output_string(output, "</svg>");
}

void draw_bars(struct output *output, const struct chart *chart)
{
    output_string(output, "<ol class=\"bars\">\n");
    for (const struct chart_mark *mark = chart->marks; mark < chart->marks + chart->count; mark++) {
        const struct finding *finding = mark->finding;
        output_format(output, "<li class=\"%s\"><p>%s",
                      finding != NULL             ? direction_class(finding)
                      : mark->value < mark->usual ? "less"
                                                  : "more",
                      escaped(mark->label));
        if (finding != NULL) {
            output_format(output, "<a href=\"#%s-%" PRIu32 "\">%.0" PRIu32 "</a>", finding->noun,
                          finding->rank, finding->rank);
            write_headline(output, finding);
            output_format(output, "<small>%s</small>", escaped(finding->sentences[0]));
        }
        output_string(output, "</p>");
        draw_bar(output, chart, mark);
        output_format(output, "<p><b>%s</b> %s</p></li>\n", value_text(chart, mark->value),
                      escaped(mark->text));
    }
    output_string(output, "</ol>\n");
}

void draw_grid(struct output *output, const struct chart *chart)
{
    output_format(output,
                  "<div class=\"scroller\" tabindex=\"0\"><div class=\"cells\" style=\"--columns:%" PRIu32
                  "\">\n<p></p>",
                  chart->columns + 1);
    for (const struct chart_mark *mark = chart->marks; mark < chart->marks + chart->columns; mark++)
        output_format(output, "<a href=\"#%s-%" PRIu32 "\"><b>%" PRIu32 "</b>%s</a>", mark->finding->noun,
                      mark->finding->rank, mark->finding->rank, escaped(mark->text));
    output_string(output, "<a><b>all</b></a>\n");
    for (uint32_t i = 0; i < chart->count; i++) {
        const struct chart_mark *mark = &chart->marks[i];
        if (i % chart->columns == 0)
            output_format(output, "<p>%s</p>", escaped(mark->label));
        /* The shade is full at the largest difference that is possible. */
        const bool is_more = mark->value > mark->usual;
        const double way = fabs(mark->value - mark->usual) / fmax(mark->usual, 1 - mark->usual);
        output_format(output, "<span class=\"%s%s\" style=\"--shade:%.0f%%\">%s</span>",
                      is_more ? "more" : "less", mark->weight > 0 ? " own" : "", 100 * fmax(way, 0),
                      value_text(chart, mark->value));
        if ((i + 1) % chart->columns == 0)
            output_format(output, "<span>%s</span>\n", value_text(chart, mark->usual));
    }
    output_string(output, "</div></div>\n");
}
