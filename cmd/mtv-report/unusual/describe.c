/* The unusual rows that mtv-score found, each with the sentences that it wrote. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/kinds.h"
#include "text/result.h"

#include <inttypes.h>
#include <string.h>

struct reading {
    struct listing *listing;
    struct datum *entries;
    size_t surprise_field; /* the name is in the next */
    bool is_shortlist, is_whole;
    uint64_t row_count;

    /* Of the last record. */
    uint64_t row;
    double bits, surprise;
    const char *name;
};

static void add_row(struct reading *reading, const struct result_line *line)
{
    const char *number = text_of("%" PRIu64, reading->row), *name = reading->name;
    const bool is_named = name[0] != '\0' && strcmp(name, number) != 0;
    struct finding *finding = listing_add(reading->listing, is_named ? text_of("%s (row %s)", name, number)
                                                                     : text_of("Row %s", number));
    finding_add_cell(finding, "surprise (bits)", reading->surprise, figure_amount(reading->surprise))->look =
        LOOK_BAR;
    struct datum *entry = put_object(reading->entries, NULL);
    put_number(entry, "rank", finding->rank);
    put_number(entry, "row", (double)reading->row);
    put_text(entry, "name", name[0] != '\0' ? name : NULL);
    put_number(entry, "bits", reading->bits);
    put_number(entry, "surprise", reading->surprise);
    struct datum *reasons = put_list(entry, "reasons");
    const char *all = "";
    for (size_t i = 0; i + 2 < line->count && i < LENGTH(finding->sentences); i++) {
        put_text(reasons, NULL, line->fields[i + 2]);
        finding->sentences[i] = text_of("%s", line->fields[i + 2]);
        all = joined(all, text_of("It %s.", finding->sentences[i]));
    }
    put_text(entry, "reasons", all)->is_csv_only = true;
}

static bool take_line(void *context, const struct result_line *line)
{
    struct reading *reading = context;
    for (size_t field = 1; is_key(line, "#columns") && field < line->count; field++)
        reading->surprise_field =
            strcmp(line->fields[field], "surprise") == 0 ? field - 1 : reading->surprise_field;
    reading->is_shortlist = reading->is_shortlist || is_key(line, "#unusual");
    if (is_key(line, "#words") && reading->name != NULL)
        add_row(reading, line);
    if (is_key(line, "#rows"))
        return reading->is_whole = field_count(line, 1, 0, UINT64_MAX, &reading->row_count);
    if (!is_record(line) || !reading->is_shortlist)
        return true;
    const size_t name = reading->surprise_field + 1;
    if (field_text(line, name)[0] != '\0' && !field_unescape(line, name))
        return false;
    reading->name = pool_copy(field_text(line, name));
    return field_count(line, 0, 1, UINT64_MAX, &reading->row) && field_real(line, 1, &reading->bits) &&
           field_real(line, reading->surprise_field, &reading->surprise);
}

void describe_unusual(struct section *section, const struct request *request)
{
    static const struct result_kind kind = {"score", 1, "mtv-score --unusual N", false};
    uint32_t most = 0;
    for (const char *at = request->text->bytes; (at = strstr(at, "#words")) != NULL; at++)
        most++;
    struct reading reading = {.listing = listing_new("row", most)};
    struct datum *rows = put_number(section->data, "rows", 0);
    section->csv_rows = reading.entries = put_list(section->data, "unusual");
    struct error error;
    if (!result_parse(request->text, &kind, take_line, &reading, &error))
        die(&error);
    if (!reading.is_shortlist || !reading.is_whole)
        die_input("%s: these scores are %s; make them with %s", request->text->name,
                  reading.is_shortlist ? "cut short" : "not a list of unusual rows", kind.maker);
    rows->number = (double)reading.row_count;
    section->csv_columns = "rank,row,name,bits,surprise,reasons";
    section->title = "Unusual rows";
    section->headline = reading.listing->count == 0
                            ? "No row is unusual."
                            : text_of("The most unusual of %s rows.", figure_whole(rows->number).text);
    reading.listing->heading = section->title;
    reading.listing->is_whole = true;
    section_add_listing(section, reading.listing);
}
