#include "mtv-report/themes/sentences.h"

#include "base/memory.h"
#include "mtv-report/conditions.h"
#include "mtv-report/wording.h"

#include <inttypes.h>
#include <string.h>

enum { NAME_BYTES = 24 }; /* a list of longer names, such as a survey's questions, is cut sooner */

/* A list that names `most` of `count`, and how many more there are. */
static const char *with_more(const char *list, uint32_t count, uint32_t most)
{
    return count > most ? text_of("%s and %s more", list, figure_whole(count - most).text) : list;
}

static bool is_short(const struct items *items, struct itemset side)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < side.size; i++)
        bytes += strlen(items_name(items, literal_item(side.literals[i])));
    return side.size <= MOST_NAMED && bytes <= (size_t)MOST_NAMED * NAME_BYTES;
}

/* "a, b and c". A long side keeps its two rarest items, which tell most: "a, b and 9 more of these". */
static const char *side_text(const struct items *items, const struct entry *lead, struct itemset side)
{
    const bool is_cut = side.size > MOST_NAMED;
    const uint32_t *order = is_cut ? lead->rarest_first : lead->itemset.literals;
    const char *names[MOST_NAMED] = {NULL};
    for (uint32_t i = 0, named = 0; named < MIN(side.size, MOST_NAMED); i++) {
        if (itemset_has(side, order[i]))
            names[named++] = literal_text(items, order[i]);
    }
    return is_cut ? text_of("%s, %s of these", names[0], with_more(names[1], side.size, 2))
                  : list_text(names, side.size, MOST_NAMED, "and");
}

const char *claim_text(const struct report *report, const struct theme *theme)
{
    const struct association *claim = &theme->claim;
    const struct model *model = report->model;
    if (claim->given.size == 0)
        return "";
    const bool is_rest =
        claim->given.size > 1 && claim->then.size <= MOST_NAMED && !is_short(model->items, claim->given);
    const bool is_other = theme->lead->itemset.size == 2 && !is_short(model->items, claim->then);
    const bool is_overall = (model->background & (BACKGROUND_ITEMS | BACKGROUND_SIZES)) == BACKGROUND_ITEMS &&
                            model->known_count == 0;
    return text_of("%s rows with %s have %s, against %s%s %s",
                   claim->confidence == 0 ? "no" : text_of("%s of", figure_share(claim->confidence).text),
                   is_rest ? "the rest" : side_text(model->items, theme->lead, claim->given),
                   is_other ? "the other" : side_text(model->items, theme->lead, claim->then),
                   report->dataset == NULL && claim->then.size > 1 ? "about " : "",
                   figure_share(claim->baseline).text, is_overall ? "of all rows" : "by chance");
}

const char *along_label(const struct report *report, const struct entry *lead)
{
    if (entry_is_rare(lead))
        return "each is also found less often with";
    return report->dataset != NULL ? "usually with" : "probably with";
}

static const char *set_text(const struct items *items, struct itemset set, uint32_t most)
{
    const struct itemset named = {set.literals, MIN(set.size, most)};
    return text_of("{%s}", with_more(itemset_text(items, named), set.size, most));
}

const char *skip_text(const struct report *report, const struct skip *skip, uint32_t most)
{
    const struct items *items = report->model->items;
    struct output *draft = output_to_memory();
    uint32_t named = 0;
    for (uint64_t bytes = 0; named < MIN(skip->attributes.count, most); named++) {
        const char *name = items_attribute_name(items, skip->attributes.at[named]);
        bytes += strlen(name);
        if (named > 0 && bytes > (uint64_t)most * NAME_BYTES)
            break;
        const struct itemset set = report_exclusive_set(report, skip->attributes.at[named]);
        output_format(draft, "%s%s", named == 0 ? "" : ", ",
                      set.size > 0 ? set_text(items, set, most) : name);
    }
    const char *reason = "";
    if (skip->condition.size > 0) {
        const uint32_t literal = skip->condition.literals[0];
        reason = text_of("; they are largely the rows %s %s", literal_is_absent(literal) ? "without" : "with",
                         literal_text(items, literal_present(literal_item(literal))));
    }
    const bool are_several = skip->attributes.count > 1;
    return text_of("Skipped%s: %s%s rows (%s) have no value in %s%s%s.", are_several ? " together" : "",
                   report->dataset == NULL ? "about " : "",
                   figure_whole(report_rows_at(report, skip->frequency)).text,
                   figure_share(skip->frequency).text, are_several ? "any of " : "",
                   with_more(text_from(draft), skip->attributes.count, named), reason);
}

const char *exclusive_sets_text(const struct report *report, uint32_t most)
{
    const struct items *items = report->model->items;
    struct output *draft = output_to_memory();
    uint32_t count = 0;
    for (uint32_t attribute = 0; attribute < items_attribute_count(items); attribute++) {
        if (items_attribute_is_found(items, attribute) && count++ < most)
            output_format(draft, "%s%s", count == 1 ? "" : ", of ",
                          set_text(items, report_exclusive_set(report, attribute), most));
    }
    if (count > most)
        output_format(draft, ", or of %s", count_text(count - most, "more such set"));
    const char *sets = text_from(draft);
    return count == 0 ? ""
                      : text_of("Exclusive sets: no row%s has two items of %s.",
                                report->is_other_data ? " of the model's data" : "", sets);
}

static const char *role_count_text(const struct report *report, enum role role, const char *verb,
                                   const char *rest)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < report->entry_count; i++)
        count += report->entries[i].role == role;
    return count == 0
               ? ""
               : text_of("%s %s%s %s.", count_text(count, "itemset"), verb, count == 1 ? "s" : "", rest);
}

const char *left_out_text(const struct report *report)
{
    const char *text = role_count_text(report, ROLE_SIZE, "tell", "little beyond the size of the rows");
    text = joined(text, role_count_text(report, ROLE_SKIPPED, "follow", "from the skipped columns"));
    text = joined(text, role_count_text(report, ROLE_CORRECTION, "add", "no news, only a correction"));
    if (report->lacks_sizes && report->rows > 0 && report->theme_count > 0)
        text = joined(text, "The model has no row sizes; with -d DATA, their effects are set aside.");
    return text;
}

const char *role_text(const struct entry *entry)
{
    if (entry->theme > 0)
        return text_of("%s theme %" PRIu32, entry->role == ROLE_LEAD ? "leads" : "refines", entry->theme);
    if (entry->role == ROLE_CORRECTION)
        return "a correction";
    return entry->role == ROLE_SIZE ? "an effect of size" : "an effect of skipped columns";
}
