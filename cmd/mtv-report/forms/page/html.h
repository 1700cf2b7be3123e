/* The parts of the page, and what they share. Users' text reaches the page only through `escaped`. */
#ifndef MTV_REPORT_FORMS_PAGE_HTML_H
#define MTV_REPORT_FORMS_PAGE_HTML_H

#include "mtv-report/section.h"

/* The text as it must stand in an element or a quoted attribute; "" for NULL. */
const char *escaped(const char *text);

/* Writes nothing if the text is empty. */
void write_paragraph(struct output *output, const char *class, const char *text);

/* A finding's headline, with its names set off, and its remark. */
void write_headline(struct output *output, const struct finding *finding);
void write_names(struct output *output, struct names names);

/* All but its cells. Its details are folded away unless `is_open`. */
void write_finding(struct output *output, const struct finding *finding, bool is_open);

/* Opens an SVG link to the finding's line of the table, with a tooltip and the class of its direction. */
void open_link(struct output *output, const struct finding *finding);
const char *direction_class(const struct finding *finding);

/* Each writes what follows the heading and the caption in a <section>. */
void write_list(struct output *output, const struct listing *listing);
void draw_bars(struct output *output, const struct chart *chart);
void draw_grid(struct output *output, const struct chart *chart);
void draw_network(struct output *output, const struct chart *chart);
void draw_steps(struct output *output, const struct chart *chart);
void draw_scatter(struct output *output, const struct chart *chart);
void draw_items(struct output *output, const struct chart *chart);
void draw_rows(struct output *output, const struct chart *chart);

#endif
