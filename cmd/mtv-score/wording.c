#include "mtv-score/wording.h"

#include "text/fields.h"
#include "text/glyphs.h"

#include <inttypes.h>
#include <math.h>

#define RARE_SHARE 0.1 /* of the rows; a higher one is not worth a mention */

enum { MOST_NAMED = 4 }; /* items of one list in a sentence; the others are counted */

void write_reasons(struct output *output, const struct explanation *why)
{
    uint32_t far = literal_present(why->far);
    const struct itemset marked[] = {why->reasons.unseen, {&far, why->far != NO_ITEM}};
    const char *separator = "";
    for (uint32_t i = 0; i < 2 + why->reasons.count; i++) {
        const struct itemset reason = i < 2 ? marked[i] : why->reasons.at[i - 2];
        if (reason.size == 0)
            continue;
        output_string(output, separator);
        write_reason(output, why->items, reason);
        output_string(output, i == 0 ? " (never seen)" : i == 1 ? " (far out)" : "");
        separator = "; ";
    }
}

/* With the row's exact number in place of its range. A table's reason lacks an item only if its cell is
 * empty. */
static void write_literal(struct output *output, const struct explanation *why, uint32_t literal)
{
    const struct items *known = why->model->items;
    const uint32_t item = literal_item(literal);
    const uint32_t attribute = item < items_count(known) ? items_attribute(known, item) : NO_ATTRIBUTE;
    const bool is_column = attribute != NO_ATTRIBUTE && !items_attribute_is_found(known, attribute);
    const bool is_empty = is_column && why->table != NULL && literal_is_absent(literal);
    const bool is_exact = is_column && !literal_is_absent(literal) && !isnan(why->numbers[attribute]);
    output_string(output, is_empty ? "a value for " : "");
    write_visible(output, is_exact || is_empty ? items_attribute_name(known, attribute)
                                               : items_name(why->items, item));
    if (is_exact)
        output_format(output, "=%.10g", why->numbers[attribute]);
}

static uint32_t count_absent(struct itemset itemset)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < itemset.size; i++)
        count += literal_is_absent(itemset.literals[i]);
    return count;
}

static void write_names(struct output *output, const struct explanation *why, struct itemset itemset,
                        bool absent)
{
    const uint32_t count = absent ? count_absent(itemset) : itemset.size - count_absent(itemset);
    const uint32_t named = count > MOST_NAMED + 1 ? MOST_NAMED : count;
    for (uint32_t i = 0, written = 0; written < named; i++) {
        if (literal_is_absent(itemset.literals[i]) != absent)
            continue;
        output_string(output, written++ == 0 ? "" : absent ? " or " : " + ");
        write_literal(output, why, itemset.literals[i]);
    }
    if (named < count)
        output_format(output, " %s %" PRIu32 " more", absent ? "or" : "+", count - named);
}

static void write_sentence(struct output *output, const struct explanation *why, struct itemset reason)
{
    const struct model *model = why->model;
    const uint32_t absent = count_absent(reason);
    const uint32_t first = literal_item(reason.literals[0]);
    const uint32_t attribute = items_attribute(model->items, first);
    if (reason.size == 1 && absent == 1 && attribute != NO_ATTRIBUTE &&
        (model->background & BACKGROUND_ATTRIBUTES) != 0 &&
        !items_attribute_is_found(model->items, attribute)) {
        output_string(output, "has no value for ");
        write_visible(output, items_attribute_name(model->items, attribute));
        return;
    }
    if (absent < reason.size) {
        output_string(output, "has ");
        write_names(output, why, reason, false);
    }
    if (absent > 0) {
        output_string(output, absent < reason.size ? ", but not " : "does not have ");
        write_names(output, why, reason, true);
    }
    const double frequency = model->margins.frequencies[first];
    const double share = absent > 0 ? 1 - frequency : frequency;
    if (reason.size > 1 && absent == 0)
        output_string(output, " together");
    else if (reason.size == 1 && share > 0 && share <= RARE_SHARE)
        output_format(output, " (like 1 row in %.0f)", 1 / share);
    else if (reason.size == 1 && why->table != NULL)
        output_string(output, ", which few rows like it have");
}

void write_sentences(struct output *output, const struct explanation *why)
{
    const struct reasons *reasons = &why->reasons;
    if (reasons->unseen.size > 0) {
        output_string(output, "\thas ");
        write_names(output, why, reasons->unseen, false);
        output_string(output, ", never seen before");
    }
    if (why->far != NO_ITEM) {
        const uint32_t attribute = items_attribute(why->items, why->far);
        const struct interval usual = why->table->usual[attribute];
        output_string(output, "\thas ");
        write_literal(output, why, literal_present(why->far));
        output_format(output, ", far %s the usual %.10g to %.10g",
                      why->numbers[attribute] > usual.high ? "above" : "below", usual.low, usual.high);
    }
    for (uint32_t i = 0; i < reasons->count; i++) {
        output_char(output, '\t');
        write_sentence(output, why, reasons->at[i]);
        if (why->table != NULL && reasons->at[i].size > 1 && reasons->likelier[i] != NO_ITEM) {
            output_string(output, "; the rest suggests ");
            write_visible(output, items_name(why->items, reasons->likelier[i]));
        }
    }
}
