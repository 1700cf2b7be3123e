/* Shares as bars, each with a line at the usual share and a ring at the tested one. */
#include "mtv-report/forms/page/html.h"

#include <inttypes.h>
#include <math.h>

void draw_bars(struct output *output, const struct chart *chart)
{
    output_string(output, "<ol class=\"shares\">\n");
    for (const struct chart_mark *mark = chart->marks; mark < chart->marks + chart->count; mark++) {
        const struct finding *finding = mark->finding;
        output_format(output, "<li><a href=\"#%s-%" PRIu32 "\">%.0" PRIu32 "</a><p>", finding->noun,
                      finding->rank, finding->rank);
        write_headline(output, finding);
        if (finding->sentences[0] != NULL)
            output_format(output, "<small>%s</small>", escaped(finding->sentences[0]));
        output_format(output,
                      "</p><div class=\"%s\"><svg role=\"img\"><title>%s: %s</title>"
                      "<rect class=\"track\" y=\"4\" width=\"100%%\" height=\"14\"/>",
                      direction_class(finding), escaped(finding->headline), escaped(finding->gist));
        if (!isnan(mark->value))
            output_format(output, "<rect y=\"4\" width=\"%.2f%%\" height=\"14\"/>", 100 * mark->value);
        output_format(output, "<line x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"22\"/>", 100 * mark->usual,
                      100 * mark->usual);
        if (!isnan(mark->tested))
            output_format(output, "<circle cx=\"%.2f%%\" cy=\"11\" r=\"4\"/>", 100 * mark->tested);
        output_format(output, "</svg><p><b>%s</b> %s</p></div></li>\n",
                      escaped(figure_share(mark->value).text), escaped(mark->text));
    }
    output_string(output, "</ol>\n");
}
