/* Links as findings and notes. */
#include "mtv-report/forms/lines.h"
#include "mtv-report/kinds.h"
#include "mtv-report/links/charts.h"
#include "mtv-report/links/export.h"
#include "mtv-report/links/sentences.h"
#include "mtv-report/wording.h"

#include <math.h>

enum { LISTING_LINES = 41, LISTING_WIDTH = 94 }; /* what the rest leaves of 50 lines of 100 characters */

static struct finding *finding_of_group(const struct links_result *result, const struct link *link)
{
    for (const struct link *earlier = result->links; link->group != 0 && earlier < link; earlier++) {
        if (earlier->group == link->group)
            return earlier->finding;
    }
    return NULL;
}

static void add_finding(struct listing *listing, const struct links_result *result, struct link *link,
                        bool is_whole)
{
    struct finding *finding = link->finding = listing_add(listing, link_headline(result, link, is_whole));
    const struct outcome_figures *figures = link_figures(link);
    const double rows = (double)(figures[0].rows + figures[1].rows);
    finding->sentences[0] = link_sentence(result, link, link->fold == FOLD_PARALLEL && link->group != 0);
    finding_add_cell(finding, "rows", rows, figure_whole(rows));
    finding_add_cell(finding, "strength", link->gain,
                     figure_share(link->gain / MAX(result->links->gain, link->gain)))
        ->look = LOOK_BAR;
    if (result->held_rows > 0) {
        finding_add_verdict(finding, link_is_confirmed(link) ? VERDICT_CONFIRMED : VERDICT_UNCONFIRMED,
                            link->p_value);
        finding->gist = link_is_confirmed(link) ? NULL : "not confirmed";
    }
}

/* Questions can be so long that ten findings do not fit. */
static uint32_t count_fitting(const struct listing *listing)
{
    uint32_t count = 0;
    for (size_t lines = 0; count < MIN(listing->count, FIRST_SCREEN); count++) {
        lines += line_count(listing->at[count].headline, LISTING_WIDTH, false) +
                 line_count(listing->at[count].sentences[0], LISTING_WIDTH, false) +
                 (listing->at[count].gist != NULL);
        if (lines > LISTING_LINES && count > 0)
            break;
    }
    return count;
}

static struct listing *list_links(const struct links_result *result, const struct request *request)
{
    struct listing *listing = listing_new("link", (uint32_t)result->count);
    listing->subject = "columns";
    listing->heading = result->target != NULL ? "The columns that matter" : "Links";
    listing->is_whole = request->is_whole;
    for (size_t i = 0; i < result->count; i++) {
        struct link *link = &result->links[i];
        link->group = request->is_flat ? 0 : link->group;
        if (link->relation != RELATION_LINK || link->through_count > 0)
            continue;
        link->finding = finding_of_group(result, link);
        if (link->finding == NULL)
            add_finding(listing, result, link, request->is_whole);
    }
    listing->first_screen = count_fitting(listing);
    return listing;
}

static const char *headline_of(const struct links_result *result, uint32_t count)
{
    const char *rows = count_text(result->rows, "row");
    if (result->varying_columns < 2)
        return text_of("A link joins two columns, and in these %s %s varies.", rows,
                       result->varying_columns == 0 ? "no column" : "only one");
    if (result->target != NULL && count == 0)
        return text_of("In %s, no column tells more of %s than chance would.", rows,
                       column_text(result, result->target));
    if (result->target != NULL)
        return text_of("In %s, %s of %s, the most telling first.", rows,
                       count == 1 ? "one column tells" : text_of("%s tell", count_text(count, "column")),
                       column_text(result, result->target));
    const char *table = text_of("%s and %s", rows, count_text(result->varying_columns, "column"));
    if (result->containing != NULL)
        return text_of("In %s, %s has %s.", table, column_text(result, result->containing),
                       count == 0 ? "no link" : count_text(count, "link"));
    if (count == 0)
        return text_of("No link in %s: no two columns go together by more than chance%s.", table,
                       result->count > 0 ? ", apart from the structure" : "");
    return text_of("%s in %s: pairs that go together, and that no other column explains.",
                   count_text(count, "link"), table);
}

void describe_links(struct section *section, const struct request *request)
{
    const struct links_result *result = read_links(request->text);
    export_links(section, result);
    struct listing *listing = list_links(result, request);
    section->title =
        result->target != NULL ? text_of("What tells of %s", result->target) : "What goes together";
    section->headline = headline_of(result, listing->count);
    section->details = text_of("%s%s", listing_verdicts(listing),
                               result->stop == STOP_STEPS
                                   ? " So many columns go together that the search left out the weaker links."
                                   : stop_sentence(result->stop));
    if (request->is_page)
        add_charted_links(section, listing, result);
    else
        section_add_listing(section, listing);
    if (add_link_notes(section, result, request->is_whole, request->width) &&
        listing->count <= listing->first_screen)
        section->hints = "--all shows the notes in full.";
}
