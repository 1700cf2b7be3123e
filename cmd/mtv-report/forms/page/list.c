/* Findings as a table that the page's script can search and sort. */
#include "base/memory.h"
#include "mtv-report/forms/page/html.h"
#include "mtv-report/wording.h"

#include <inttypes.h>
#include <math.h>

/* data-value is what the script sorts by. `largest` is the value that fills a bar. */
static void write_cell(struct output *output, const struct finding *finding, const struct cell *cell,
                       double largest)
{
    output_format(output, "<td data-value=\"%.6g\"", isnan(cell->value) ? -1e300 : fmin(cell->value, 1e300));
    if (cell->look == LOOK_DIRECTION || cell->look == LOOK_TEXT)
        output_format(output, " class=\"%s\"", cell->look == LOOK_TEXT ? "text" : direction_class(finding));
    if (cell->look == LOOK_BAR && cell->value > 0)
        output_format(output, " class=\"bar\" style=\"--share:%.1f%%\"", 100 * cell->value / largest);
    output_format(output, ">%s</td>", escaped(cell->text));
}

static void write_details(struct output *output, const struct listing *details, bool is_open)
{
    output_format(output, "<details%s><summary>%s</summary><ul>", is_open ? " open" : "",
                  count_text(details->count, details->subject));
    for (const struct finding *detail = details->at; detail < details->at + details->count; detail++) {
        output_string(output, "<li>");
        write_headline(output, detail);
        output_format(output, "<a href=\"#%s-%" PRIu32 "\">%s</a></li>", detail->noun, detail->rank,
                      escaped(detail->gist != NULL ? detail->gist : finding_figures(detail)));
    }
    output_string(output, "</ul></details>");
}

void write_finding(struct output *output, const struct finding *finding, bool is_open)
{
    output_string(output, "<div class=\"words\">");
    write_headline(output, finding);
    if (finding->along.count > 0) {
        output_format(output, "<p>%s ", escaped(finding->along.label));
        write_names(output, finding->along);
        output_string(output, "</p>");
    }
    for (size_t s = 0; s < LENGTH(finding->sentences); s++)
        write_paragraph(output, "sentence", finding->sentences[s]);
    output_string(output, "</div>");
    if (finding->chart != NULL && finding->chart->count > 0) {
        output_format(output, "<figure><figcaption>%s</figcaption>", escaped(finding->chart->caption));
        draw_bars(output, finding->chart);
        output_string(output, "</figure>");
    }
    if (finding->details != NULL && finding->details->count > 0)
        write_details(output, finding->details, is_open);
}

void write_list(struct output *output, const struct listing *listing)
{
    output_format(output,
                  "<p class=\"finder\" hidden><input type=\"search\" placeholder=\"Find a name\" "
                  "aria-label=\"Find a name\"> <output></output></p>\n"
                  "<table>\n<thead><tr><th>#</th><th class=\"items\">%s</th>",
                  escaped(listing->subject));
    double largest[MOST_CELLS] = {0};
    for (uint32_t c = 0; c < listing->at->cell_count; c++) {
        const struct cell *cell = &listing->at->cells[c];
        output_format(output, "<th%s>%s</th>", cell->look == LOOK_TEXT ? " class=\"text\"" : "",
                      escaped(cell->heading));
        for (uint32_t i = 0; i < listing->count; i++)
            largest[c] = fmax(largest[c], listing->at[i].cells[c].value);
    }
    output_string(output, "</tr></thead>\n<tbody>\n");
    for (uint32_t i = 0; i < listing->count; i++) {
        const struct finding *finding = &listing->at[i];
        output_format(output,
                      "<tr id=\"%s-%" PRIu32 "\"><td data-value=\"-%" PRIu32 "\">%.0" PRIu32
                      "</td><td class=\"items\">",
                      finding->noun, finding->rank, i + 1, finding->rank);
        write_finding(output, finding, false);
        output_string(output, "</td>");
        for (uint32_t c = 0; c < finding->cell_count; c++)
            write_cell(output, finding, &finding->cells[c], largest[c]);
        output_string(output, "</tr>\n");
    }
    output_string(output, "</tbody>\n</table>\n");
}
