/* Segments as findings and figures. */
#include "cli/tool.h"
#include "mtv-report/conditions.h"
#include "mtv-report/kinds.h"
#include "mtv-report/wording.h"
#include "segments/segments.h"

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
            stop == STOP_CONVERGED ? ": they do not fall into kinds, beyond what chance gives" : "";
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
    section_add_listing(section, listing);
}
