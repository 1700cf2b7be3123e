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

static void write_part(struct output *output, const struct part *part)
{
    static void (*const draw[])(struct output * output, const struct chart *chart) = {
        [CHART_BARS] = draw_bars,   [CHART_STEPS] = draw_steps, [CHART_SCATTER] = draw_scatter,
        [CHART_ITEMS] = draw_items, [CHART_ROWS] = draw_rows,
    };
    if (part->listing != NULL) {
        open_section(output, text_of("%ss", part->listing->noun), part->listing->heading,
                     part->listing->legend);
        write_list(output, part->listing);
    } else if (part->chart != NULL) {
        open_section(output, part->chart->id, part->chart->heading, part->chart->caption);
        draw[part->chart->type](output, part->chart);
    }
    write_paragraph(output, "note", part->note);
    output_string(output, part->note == NULL ? "</section>\n" : "");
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
    for (; section != NULL; section = section->next) {
        output_string(output, "<header>\n");
        write_paragraph(output, "headline", section->headline);
        write_paragraph(output, "caption", section->details);
        output_string(output, "</header>\n");
        for (const struct part *part = section->parts; part != NULL; part = part->next)
            write_part(output, part);
    }
    output_string(output, "</main>\n<script>\n");
    output_write(output, script, sizeof script);
    output_string(output, "</script>\n<footer>Written by mtv-report.</footer>\n</body>\n</html>\n");
}
