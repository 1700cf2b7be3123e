/* The report for a terminal. */
#include "base/memory.h"
#include "mtv-report/forms/forms.h"
#include "mtv-report/forms/lines.h"

#include <inttypes.h>
#include <string.h>

enum {
    GAP = 2,                /* blanks between columns, and before the further lines of a finding */
    LEAST_NAMES_WIDTH = 18, /* with less room than this, the figures go below the names */
    SCREENFUL = 20,         /* of findings; after more, the headline has scrolled away and is repeated */
    MOST_NAME_LINES = 2,    /* of a headline that is a list, on a first screen */
    MOST_ALONG_LINES = 1,
};

struct table {
    struct output *output;
    struct output *scratch; /* in memory */
    size_t width;
    const char *hint;      /* on what was left out */
    bool is_after_listing; /* so that a blank line comes before more text */

    /* Of the listing at hand. */
    const struct listing *listing;
    uint32_t shown;
    size_t rank_width, names_width, cell_widths[MOST_CELLS];
    bool is_stacked; /* too narrow for columns */
};

static void measure(struct table *table)
{
    const struct listing *listing = table->listing;
    size_t wanted = strlen(listing->subject);
    size_t cells_width = 0;
    table->rank_width = 0;
    for (uint32_t i = 0; i < table->shown; i++) {
        const struct finding *finding = &listing->at[i];
        wanted = MAX(wanted, MAX(text_width(finding->headline), GAP + text_width(finding->sentences[0])));
        table->rank_width = MAX(table->rank_width, strlen(text_of("%" PRIu32, finding->rank)));
    }
    for (uint32_t c = 0; c < listing->at->cell_count; c++) {
        table->cell_widths[c] = GAP + strlen(listing->at->cells[c].heading);
        for (uint32_t i = 0; i < table->shown; i++)
            table->cell_widths[c] = MAX(table->cell_widths[c], GAP + strlen(listing->at[i].cells[c].text));
        cells_width += table->cell_widths[c];
    }
    const size_t room = table->width - table->rank_width - GAP;
    table->is_stacked = !listing->has_columns || room < cells_width + MIN(wanted, LEAST_NAMES_WIDTH);
    table->names_width = table->is_stacked ? room : MIN(wanted, room - cells_width);
}

static size_t below_width(const struct table *table)
{
    return table->width - table->rank_width - GAP - GAP;
}

/* Writes lines below a finding's headline. */
static void write_below(const struct table *table, const char *text, bool is_list)
{
    write_lines(table->output, text, table->width - below_width(table), below_width(table), is_list);
}

static const char *list_text(const struct table *table, struct names names, const struct name *at,
                             uint32_t named)
{
    output_flush(table->scratch);
    if (names.label != NULL)
        output_format(table->scratch, "%s ", names.label);
    for (uint32_t i = 0; i < named; i++)
        output_format(table->scratch, "%s%s", i == 0 ? "" : ", ", at[i].text);
    if (named < names.count)
        output_format(table->scratch, " and %s more", figure_whole(names.count - named).text);
    return output_text(table->scratch, NULL);
}

/* All the names if they fit in `lines` lines, or else the best that do, and at least two. */
static const char *fit_list(struct table *table, struct names names, size_t width, size_t lines)
{
    const char *whole = list_text(table, names, names.at, names.count);
    if (table->listing->is_whole || names.count <= 3 || line_count(whole, width, true) <= lines)
        return whole;
    const struct name *best = names.best != NULL ? names.best : names.at;
    uint32_t named = 2;
    while (named < names.count && line_count(list_text(table, names, best, named + 1), width, true) <= lines)
        named++;
    if (table->hint == NULL)
        table->hint = "--all shows the lists in full.";
    return list_text(table, names, best, named);
}

/* Writes a finding's cells, or their headings, after `used` columns of names, and ends the line. */
static void write_cells(const struct table *table, const struct finding *finding, size_t used,
                        bool as_headings)
{
    if (!table->is_stacked)
        output_format(table->output, "%*s", (int)(table->names_width - used), "");
    for (uint32_t c = 0; !table->is_stacked && c < finding->cell_count; c++)
        output_format(table->output, "%*s", (int)table->cell_widths[c],
                      as_headings ? finding->cells[c].heading : finding->cells[c].text);
    output_char(table->output, '\n');
}

static void write_in_columns(struct table *table, const struct finding *finding)
{
    const char *names = fit_list(table, finding->names, table->names_width, MOST_NAME_LINES);
    write_cells(table, finding, write_piece(table->output, &names, table->names_width, true), false);
    write_lines(table->output, names, table->rank_width + GAP, table->names_width, true);
    if (table->is_stacked)
        write_below(table, finding_figures(finding), true);
}

/* A gist that does not fit beside the headline goes below it, in one piece. */
static void write_as_sentence(const struct table *table, const struct finding *finding)
{
    const char *text =
        finding->gist != NULL ? text_of("%s: %s", finding->headline, finding->gist) : finding->headline;
    size_t width = table->names_width;
    if (text_width(text) > width)
        width = MIN(width, text_width(finding->headline) + strlen(":"));
    write_piece(table->output, &text, width, false);
    output_char(table->output, '\n');
    write_below(table, text, false);
}

static void write_finding(struct table *table, const struct finding *finding)
{
    output_format(table->output, "%*.0" PRIu32 "%*s", (int)table->rank_width, finding->rank, GAP, "");
    if (table->listing->has_columns)
        write_in_columns(table, finding);
    else
        write_as_sentence(table, finding);
    if (finding->along.count > 0)
        write_below(table, fit_list(table, finding->along, below_width(table), MOST_ALONG_LINES), true);
    for (size_t s = 0; s < LENGTH(finding->sentences); s++)
        write_below(table, finding->sentences[s], false);
}

static void write_text(struct table *table, const char *text)
{
    if (*or_empty(text) == '\0')
        return;
    output_string(table->output, table->is_after_listing ? "\n" : "");
    table->is_after_listing = false;
    write_prose(table->output, text, table->width);
}

static void write_listing(struct table *table, const struct listing *listing)
{
    table->listing = listing;
    table->shown = listing->is_whole ? listing->count : MIN(listing->count, listing->first_screen);
    if (table->shown < listing->count) { /* the last line may have no number */
        const uint32_t count = listing->count - (listing->at[listing->count - 1].rank == 0);
        table->hint = text_of("--all shows all %s %ss in full.", figure_whole(count).text, listing->noun);
    }
    measure(table);
    output_char(table->output, '\n');
    if (!table->is_stacked) {
        output_format(table->output, "%*s%*s%s", (int)table->rank_width, "#", GAP, "", listing->subject);
        write_cells(table, listing->at, strlen(listing->subject), true);
    }
    for (uint32_t i = 0; i < table->shown; i++)
        write_finding(table, &listing->at[i]);
    table->is_after_listing = true;
    write_text(table, listing->legend);
}

static void write_section(struct output *output, const struct section *section, size_t width)
{
    struct table table = {.output = output, .scratch = output_to_memory(), .width = width};
    write_text(&table, section->headline);
    write_text(&table, section->details);
    for (const struct part *part = section->parts; part != NULL; part = part->next) {
        write_text(&table, part->note);
        if (part->listing != NULL)
            write_listing(&table, part->listing);
    }
    write_text(&table, joined(table.hint, section->hints));
    if (table.shown > SCREENFUL) {
        write_text(&table, section->headline);
        write_text(&table, section->repeats_details ? section->details : NULL);
    }
    output_close(table.scratch);
}

void write_table(struct output *output, const char *title, const struct section *section, size_t width)
{
    write_prose(output, text_of("%s", or_empty(title)), width);
    for (; section != NULL; section = section->next) {
        write_section(output, section, width);
        output_string(output, section->next != NULL ? "\n" : "");
    }
}
