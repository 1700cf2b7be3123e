/* The kinds of result that a report shows. Each has a folder, a function here, and a line in main.c. */
#ifndef MTV_REPORT_KINDS_H
#define MTV_REPORT_KINDS_H

#include "mtv-report/section.h"
#include "text/model/text.h"

struct request {
    const struct model_text *text;      /* the result's file: name, bytes and length */
    const char *data_path, *tests_path; /* NULL unless given */
    bool is_whole;                      /* nothing is to be cut short: --all, --flat or the page */
    bool is_flat;
    bool is_first; /* or else it is shown below another result */
    bool is_page;  /* other forms need no charts */
    size_t width;  /* of a table's lines */
};

/* Each fills a new section, or ends the tool on bad input. */
void describe_themes(struct section *section, const struct request *request);
void describe_unusual(struct section *section, const struct request *request);
void describe_rules(struct section *section, const struct request *request);
void describe_links(struct section *section, const struct request *request);
void describe_segments(struct section *section, const struct request *request);

#endif
