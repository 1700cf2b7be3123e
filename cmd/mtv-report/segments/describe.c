/* Segments as findings and figures. */
#include "cli/tool.h"
#include "mtv-report/conditions.h"
#include "mtv-report/kinds.h"
#include "mtv-report/wording.h"
#include "segments/segments.h"

#include <string.h>

#define CLEANLY 0.9 /* shares of the rows that belong clearly to one segment */
#define FAIRLY 0.6

static void release(void *segments)
{
    segments_free(segments);
}

static const char *mark_text(const struct segments *segments, const struct segment_mark *mark)
{
    const char *names[SEGMENT_LIMIT * MOST_MARKS];
    uint32_t count = 0;
    for (uint32_t s = 0; s < segments->count; s++) {
        for (uint32_t m = 0; m < segments->at[s].mark_count; m++)
            names[count++] = segments->at[s].marks[m].condition.column;
    }
    return condition_text(&mark->condition, short_name(mark->condition.column, names, count));
}

static const char *clarity_of(const struct segments *segments)
{
    uint64_t rows = 0;
    for (uint32_t s = 0; s < segments->count; s++)
        rows += segments->at[s].clear_rows;
    const double share = (double)rows / (double)segments->rules->rows;
    const char *how = share >= CLEANLY  ? "divide cleanly"
                      : share >= FAIRLY ? "overlap"
                                        : "shade into each other";
    return text_of("They %s: %s of the rows belong clearly to one.", how, figure_share(share).text);
}

/* Also puts the test in the JSON. */
static const char *holdout_of(const struct segments *segments, struct datum *data)
{
    if (segments->held_rows == 0)
        return NULL;
    struct datum *test = put_object(data, "holdout");
    put_number(test, "rows", (double)segments->held_rows);
    put_number(test, "fewer", (double)segments->fewer);
    put_number(test, "gain", segments->gain);
    put_number(test, "p_value", segments->p_value);
    const char *rows = count_text(segments->held_rows, "held-out row");
    if (segments->p_value < SIGNIFICANCE)
        return text_of("They predict %s better than fewer segments do.", rows);
    return text_of("Within chance, they predict %s no better than %s.", rows,
                   count_text(segments->fewer, "segment"));
}

/* Adds a segment to the listing, to the JSON's list, and to the lines of the CSV. */
static void add_segment(const struct segments *segments, struct listing *listing, struct datum *list,
                        struct datum *lines)
{
    const uint32_t s = listing->count;
    const struct segment *segment = &segments->at[s];
    const struct figure size = figure_share((double)segment->rows / (double)segments->rules->rows);
    struct finding *finding =
        listing_add(listing, text_of("%s (%s)", count_text(segment->rows, "row"), size.text));
    struct datum *object = put_object(list, NULL);
    put_number(object, "rank", s + 1);
    put_number(object, "rows", (double)segment->rows);
    put_number(object, "clear_rows", (double)segment->clear_rows);
    struct datum *marks = put_list(object, "marks");
    for (uint32_t m = 0; m < segment->mark_count; m++) {
        const struct segment_mark *mark = &segment->marks[m];
        finding->sentences[m] = text_of("%s: %s, against %s overall", mark_text(segments, mark),
                                        figure_share(mark->shares[s]).text, figure_share(mark->overall).text);
        struct datum *json = put_object(marks, NULL);
        if (mark->condition.kind == CONDITION_PRESENT)
            put_text(json, "item", mark->condition.column);
        else
            put_condition(json, &mark->condition);
        put_number(json, "share", mark->shares[s]);
        put_number(json, "overall", mark->overall);
        struct datum *line = put_object(lines, NULL);
        put_number(line, "segment", s + 1);
        put_number(line, "rows", (double)segment->rows);
        put_text(line, "mark", condition_text(&mark->condition, mark->condition.column));
        put_number(line, "share", mark->shares[s]);
        put_number(line, "overall", mark->overall);
    }
}

/* Adds a line to the grid, unless another segment has the same mark, and frames segment `owner` in it. */
static void add_to_grid(struct chart *grid, const struct listing *listing, const struct segments *segments,
                        uint32_t owner, const struct segment_mark *mark)
{
    const char *label = mark_text(segments, mark);
    uint32_t line = 0;
    while (line < grid->count && strcmp(grid->marks[line].label, label) != 0)
        line += grid->columns;
    for (uint32_t s = 0; grid->count < line + grid->columns; s++) {
        struct chart_mark *cell = chart_add(grid, &listing->at[s], mark->shares[s]);
        cell->label = label;
        cell->usual = mark->overall;
        cell->text =
            text_of("%s", figure_share((double)segments->at[s].rows / (double)segments->rules->rows).text);
    }
    grid->marks[line + owner].weight = 1;
}

/* The page shows all marks in one grid, and each segment's own as bars in place of sentences. */
static void add_charts(struct section *section, struct listing *listing, const struct segments *segments)
{
    struct chart *grid =
        chart_new((struct chart){.type = CHART_GRID, .id = "marks", .columns = segments->count},
                  segments->count * segments->count * MOST_MARKS);
    grid->heading = "What sets each segment apart";
    grid->caption = "Below each segment stands its size. A cell is the share of a segment's rows that meet "
                    "the condition: blue above that of all rows, "
                    "orange below it. Frames show the marks that describe a segment best.";
    for (uint32_t s = 0; s < segments->count; s++) {
        struct finding *finding = &listing->at[s];
        finding->chart =
            chart_new((struct chart){.caption = "Its share; the line is that of all rows"}, MOST_MARKS);
        for (uint32_t m = 0; m < segments->at[s].mark_count; m++) {
            const struct segment_mark *mark = &segments->at[s].marks[m];
            struct chart_mark *bar = chart_add(finding->chart, NULL, mark->shares[s]);
            bar->label = mark_text(segments, mark);
            bar->usual = mark->overall;
            bar->text = text_of("against %s", figure_share(mark->overall).text);
            finding->sentences[m] = NULL;
            add_to_grid(grid, listing, segments, s, mark);
        }
        const double clear = (double)segments->at[s].clear_rows / (double)segments->at[s].rows;
        finding->sentences[0] =
            text_of("%s of them belong clearly to this segment.", figure_share(clear).text);
    }
    section_add_chart(section, grid);
}

void describe_segments(struct section *section, const struct request *request)
{
    struct error error;
    struct segments *segments = segments_from_text(request->text, &error);
    if (segments == NULL)
        die(&error);
    pool_adopt(segments, release);
    const enum stop stop = segments->rules->stop;
    put_number(section->data, "rows", (double)segments->rules->rows);
    put_word(section->data, "stop", stop_name(stop));
    struct listing *listing = listing_new("segment", segments->count);
    struct datum *list = put_list(section->data, "segments");
    struct datum *lines = put_list(NULL, NULL);
    while (listing->count < segments->count)
        add_segment(segments, listing, list, lines);
    section->csv_columns = "segment,rows,mark,share,overall";
    section->csv_rows = lines;

    const char *rows = count_text(segments->rules->rows, "row");
    section->title = "Segments";
    section->details = text_of("%s", stop != STOP_STEPS ? stop_sentence(stop) : "");
    if (segments->count == 1) {
        const char *why =
            stop == STOP_CONVERGED ? ": no division that was tried does better than chance" : "";
        section->headline = text_of("No segments in %s%s.", rows, why);
        return;
    }
    section->headline = text_of("%s in %s.", count_text(segments->count, "segment"), rows);
    section->details =
        joined(joined(clarity_of(segments), holdout_of(segments, section->data)), section->details);
    listing->subject = "size";
    listing->heading = "The segments";
    listing->legend =
        "Each row counts for its likeliest segment, and belongs clearly if that is at least 90% likely.";
    listing->is_whole = true;
    if (request->is_page)
        add_charts(section, listing, segments);
    section_add_listing(section, listing);
}
