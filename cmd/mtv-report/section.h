/* What a report says about one result. Each kind of result fills a section and prints nothing; forms/ writes
 * sections as a table, a page, JSON or CSV. Texts are plain, never markup, and one that is NULL or empty is
 * left out. A text is a literal, or comes from text_of or text_from. */
#ifndef MTV_REPORT_SECTION_H
#define MTV_REPORT_SECTION_H

#include "mtv-report/chart.h"
#include "mtv-report/datum.h"
#include "mtv-report/figures.h"
#include "mtv-report/pool.h"

enum { FIRST_SCREEN = 10 };                  /* findings that a table shows without --all */
enum { MOST_SENTENCES = 6, MOST_CELLS = 7 }; /* of a finding */

enum direction { DIRECTION_LEVEL, DIRECTION_MORE, DIRECTION_LESS }; /* than expected; colours the page */
enum verdict { VERDICT_UNTESTED, VERDICT_CONFIRMED, VERDICT_UNCONFIRMED }; /* of a holdout test */
enum look { LOOK_PLAIN, LOOK_TEXT, LOOK_DIRECTION, LOOK_BAR };             /* of a cell on the page */

struct name {
    const char *text;
    bool is_absent;
};

/* A list of items or conditions. The page sets each off; a table cuts a long list short. */
struct names {
    const char *label;       /* what stands before them, such as "usually with" */
    struct name *at;         /* in the order of reading */
    const struct name *best; /* optional: the same with the most telling first, for a list that is cut */
    uint32_t count;
};

/* A figure beside a headline. All findings of a listing have the same headings. */
struct cell {
    const char *heading, *text;
    double value; /* what the page sorts by */
    enum look look;
};

struct finding {
    const char *noun; /* its listing's */
    uint32_t rank;    /* from 1; 0 for a line without a number */
    const char *headline;
    struct names names; /* optional: the headline as a list */
    const char *gist;   /* a table without columns adds it to the headline, after a colon */
    struct names along; /* a second list, below the headline */
    const char *sentences[MOST_SENTENCES]; /* each starts a line */
    struct cell cells[MOST_CELLS];
    uint32_t cell_count;
    enum verdict verdict;

    /* Only on the page. */
    enum direction direction;
    const char *remark;      /* in small print */
    struct chart *chart;     /* beside the sentences */
    struct listing *details; /* folded away below them; each leads to the finding of its noun and rank */
};

struct listing {
    const char *noun;    /* "theme"; with an s it is the listing's id on the page */
    const char *subject; /* the heading above the headlines, such as "items" */
    const char *heading; /* on the page */
    const char *legend;  /* how to read the findings */
    struct finding *at;
    uint32_t count;
    bool has_columns;      /* a table shows the cells, as the page always does; its findings need `names` */
    uint32_t first_screen; /* FIRST_SCREEN, or fewer */
    bool is_whole;         /* or else a table shows that many, cuts long lists, and names --all */
};

/* One of three. A table shows notes and listings in the order in which they were added. */
struct part {
    const char *note;
    struct listing *listing;
    struct chart *chart;
    struct part *next;
};

struct section {
    const char *title;    /* of the page, unless the user gives one */
    const char *headline; /* what was found, in a sentence */
    const char *details;  /* what that rests on */
    bool repeats_details; /* with the headline, which a long table repeats at its foot */
    const char *hints;    /* a table's last words, on options that show more */
    struct part *parts;

    struct datum *data;           /* an object: the JSON's members after "version" and "title" */
    const char *csv_columns;      /* the CSV's header: keys, parted by commas */
    const struct datum *csv_rows; /* a list of objects with those keys, usually one of `data` */

    struct section *next; /* that of a result which is shown below this one */
};

void section_add_note(struct section *section, const char *note);
void section_add_listing(struct section *section, struct listing *listing);
void section_add_chart(struct section *section, struct chart *chart);

/* Has room for `most` findings, which listing_add numbers from 1. */
struct listing *listing_new(const char *noun, uint32_t most);
struct finding *listing_add(struct listing *listing, const char *headline);

/* Adds a finding whose headline and names are the itemset's. */
struct finding *listing_add_itemset(struct listing *listing, const struct items *items,
                                    struct itemset itemset);
struct names names_of(const struct items *items, struct itemset itemset);

struct cell *finding_add_cell(struct finding *finding, const char *heading, double value,
                              struct figure figure);

/* Its cells in words: "rows: 50, vs chance: 3.3x more". */
const char *finding_figures(const struct finding *finding);

/* Adds the cell "confirmed". Call it for all findings of a listing, or for none. */
void finding_add_verdict(struct finding *finding, enum verdict verdict, double p_value);

/* "Held-out rows confirm 3 of 4 themes.", or "" if none was tested. */
const char *listing_verdicts(const struct listing *listing);

#endif
