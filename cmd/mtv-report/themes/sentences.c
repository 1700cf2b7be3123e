#include "mtv-report/themes/sentences.h"

#include "base/memory.h"
#include "mtv-report/figures.h"
#include "mtv-report/wording.h"
#include "text/glyphs.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_NAMED = 3,  /* items on one side of a sentence; more are counted */
    NAME_BYTES = 24, /* a list of longer names, such as a survey's questions, is cut sooner */
};

static size_t name_bytes(const struct items *items, struct itemset itemset)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < itemset.size; i++)
        bytes += strlen(items_name(items, literal_item(itemset.literals[i])));
    return bytes;
}

static void word_rest(struct output *output, uint32_t count, uint32_t most)
{
    if (count > most)
        output_format(output, " and %s more", figure_whole(count - most).text);
}

static bool is_short(const struct items *items, struct itemset side)
{
    return side.size <= MOST_NAMED && name_bytes(items, side) <= (size_t)MOST_NAMED * NAME_BYTES;
}

/* "a, b and c". A long side keeps its two rarest items, which tell most: "a, b and 9 more of these". */
static void word_side(struct output *output, const struct items *items, const struct entry *lead,
                      struct itemset side)
{
    const uint32_t count = side.size <= MOST_NAMED ? side.size : MOST_NAMED - 1;
    const uint32_t *order = count < side.size ? lead->rarest_first : lead->itemset.literals;
    for (uint32_t i = 0, named = 0; named < count; i++) {
        if (itemset_has(side, order[i])) {
            output_string(output, named == 0 ? "" : named + 1 < side.size ? ", " : " and ");
            output_string(output, literal_text(items, order[i]));
            named++;
        }
    }
    word_rest(output, side.size, count);
    output_string(output, count < side.size ? " of these" : "");
}

void word_claim(struct output *output, const struct report *report, const struct theme *theme)
{
    const struct association *claim = &theme->claim;
    const struct model *model = report->model;
    if (claim->given.size == 0)
        return;
    if (claim->confidence == 0)
        output_string(output, "no rows with ");
    else
        output_format(output, "%s of rows with ", figure_share(claim->confidence).text);
    if (claim->given.size > 1 && claim->then.size <= MOST_NAMED && !is_short(model->items, claim->given))
        output_string(output, "the rest");
    else
        word_side(output, model->items, theme->lead, claim->given);
    output_string(output, " have ");
    if (theme->lead->itemset.size == 2 && !is_short(model->items, claim->then))
        output_string(output, "the other");
    else
        word_side(output, model->items, theme->lead, claim->then);
    const bool is_overall = (model->background & (BACKGROUND_ITEMS | BACKGROUND_SIZES)) == BACKGROUND_ITEMS &&
                            model->known_count == 0;
    output_format(output, ", against %s%s %s",
                  report->dataset == NULL && claim->then.size > 1 ? "about " : "",
                  figure_share(claim->baseline).text, is_overall ? "of all rows" : "by chance");
}

const char *along_label(const struct report *report, const struct entry *lead)
{
    if (entry_is_rare(lead))
        return "each is also found less often with";
    return report->dataset != NULL ? "usually with" : "probably with";
}

static void word_set(struct output *output, const struct items *items, struct itemset set, uint32_t most)
{
    output_char(output, '{');
    output_string(output, itemset_text(items, (struct itemset){set.literals, MIN(set.size, most)}));
    word_rest(output, set.size, most);
    output_char(output, '}');
}

void word_skip(struct output *output, const struct report *report, const struct skip *skip, uint32_t most)
{
    const struct items *items = report->model->items;
    const bool are_several = skip->attributes.count > 1;
    output_format(output, "Skipped%s: %s%s rows (%s) have no value in %s", are_several ? " together" : "",
                  report->dataset == NULL ? "about " : "",
                  figure_whole(report_rows_at(report, skip->frequency)).text,
                  figure_share(skip->frequency).text, are_several ? "any of " : "");
    uint32_t named = 0;
    for (uint64_t bytes = 0; named < MIN(skip->attributes.count, most); named++) {
        const uint32_t attribute = skip->attributes.at[named];
        bytes += strlen(items_attribute_name(items, attribute));
        if (named > 0 && bytes > (uint64_t)most * NAME_BYTES)
            break;
        const struct itemset set = report_exclusive_set(report, attribute);
        output_string(output, named == 0 ? "" : ", ");
        if (set.size > 0)
            word_set(output, items, set, most);
        else
            write_visible(output, items_attribute_name(items, attribute));
        free(set.literals);
    }
    word_rest(output, skip->attributes.count, named);
    if (skip->condition.size > 0) {
        const uint32_t literal = skip->condition.literals[0];
        output_format(output, "; they are largely the rows %s ",
                      literal_is_absent(literal) ? "without" : "with");
        output_string(output, literal_text(items, literal_present(literal_item(literal))));
    }
    output_char(output, '.');
}

void word_exclusive_sets(struct output *output, const struct report *report, uint32_t most)
{
    const struct items *items = report->model->items;
    uint32_t count = 0;
    for (uint32_t attribute = 0; attribute < items_attribute_count(items); attribute++) {
        if (!items_attribute_is_found(items, attribute) || count++ >= most)
            continue;
        const struct itemset set = report_exclusive_set(report, attribute);
        if (count == 1)
            output_format(output, "Exclusive sets: no row%s has two items of ",
                          report->is_other_data ? " of the model's data" : "");
        else
            output_string(output, ", of ");
        word_set(output, items, set, most);
        free(set.literals);
    }
    if (count > most) {
        output_format(output, ", or of %s", count_text(count - most, "more such set"));
    }
    output_string(output, count > 0 ? "." : "");
}

static void word_role_count(struct output *output, const struct report *report, enum role role,
                            const char *verb, const char *rest)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < report->entry_count; i++)
        count += report->entries[i].role == role;
    if (count > 0) {
        output_format(output, " %s %s%s %s.", count_text(count, "itemset"), verb, count == 1 ? "s" : "",
                      rest);
    }
}

void word_left_out(struct output *output, const struct report *report)
{
    word_role_count(output, report, ROLE_SIZE, "tell", "little beyond the size of the rows");
    word_role_count(output, report, ROLE_SKIPPED, "follow", "from the skipped columns");
    word_role_count(output, report, ROLE_CORRECTION, "add", "no news, only a correction");
    if (report->lacks_sizes && report->rows > 0 && report->theme_count > 0)
        output_string(output, " The model has no row sizes; with -d DATA, their effects are set aside.");
}

void word_role(struct output *output, const struct entry *entry)
{
    if (entry->theme > 0)
        output_format(output, "%s theme %" PRIu32, entry->role == ROLE_LEAD ? "leads" : "refines",
                      entry->theme);
    else if (entry->role == ROLE_CORRECTION)
        output_string(output, "a correction");
    else
        output_format(output, "an effect of %s", entry->role == ROLE_SIZE ? "size" : "skipped columns");
}
