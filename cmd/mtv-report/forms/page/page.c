#include "mtv-report/forms/forms.h"
#include "mtv-report/forms/page/html.h"

/* The Makefile turns page.css and page.js into lists of bytes. */
static const unsigned char style[] = {
#include "page.css.inc"
};
static const unsigned char script[] = {
#include "page.js.inc"
};

static void open_section(struct output *output, const char *id, const char *heading, const char *caption)
{
    output_format(output, "<section id=\"%s\">\n<h2>%s</h2>\n", id, escaped(heading));
    write_paragraph(output, "caption", caption);
}

static void write_section(struct output *output, const struct section *section)
{
    static void (*const draw[])(struct output *, const struct chart *) = {
        [CHART_BARS] = draw_bars,       [CHART_DOTS] = draw_bars,   [CHART_GRID] = draw_grid,
        [CHART_NETWORK] = draw_network, [CHART_STEPS] = draw_steps, [CHART_SCATTER] = draw_scatter,
        [CHART_ITEMS] = draw_items,     [CHART_ROWS] = draw_rows,
    };
    output_string(output, "<header>\n");
    write_paragraph(output, "headline", section->headline);
    write_paragraph(output, "caption", section->details);
    output_string(output, "</header>\n");
    for (const struct part *part = section->parts; part != NULL; part = part->next) {
        const struct listing *listing = part->listing;
        if (listing != NULL) {
            open_section(output, text_of("%ss", listing->noun), listing->heading, listing->legend);
            write_list(output, listing);
        } else if (part->chart != NULL) {
            open_section(output, part->chart->id, part->chart->heading, part->chart->caption);
            draw[part->chart->type](output, part->chart);
        }
        output_string(output, part->note == NULL ? "</section>\n" : "");
    }
    for (const struct part *part = section->parts; part != NULL; part = part->next)
        write_paragraph(output, "note", part->note);
}

void write_page(struct output *output, const char *title, const struct section *section)
{
    title = escaped(text_of("%s", title != NULL ? title : or_empty(section->title)));
    output_format(output,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>%s</title>\n<style>\n",
                  title);
    output_write(output, style, sizeof style);
    output_format(output, "</style>\n</head>\n<body>\n<h1>%s</h1>\n<main>\n", title);
    for (; section != NULL; section = section->next)
        write_section(output, section);
    output_string(output, "</main>\n<script>\n");
    output_write(output, script, sizeof script);
    output_string(output, "</script>\n<footer>Written by mtv-report.</footer>\n</body>\n</html>\n");
}
