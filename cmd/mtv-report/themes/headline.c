#include "mtv-report/themes/headline.h"

#include "mtv-report/conditions.h"
#include "mtv-report/wording.h"

#include <math.h>

static bool has_attribute(const struct model *model, bool is_found)
{
    for (uint32_t attribute = 0; attribute < items_attribute_count(model->items); attribute++) {
        if (items_attribute_is_found(model->items, attribute) == is_found)
            return (model->background & BACKGROUND_ATTRIBUTES) != 0;
    }
    return false;
}

static const char *background_text(const struct model *model)
{
    const char *parts[5];
    uint32_t count = 0;
    if (model->background & BACKGROUND_ITEMS)
        parts[count++] = "item frequencies";
    if (model->background & BACKGROUND_SIZES)
        parts[count++] = "row sizes";
    if (has_attribute(model, false))
        parts[count++] = "one value per attribute";
    if (has_attribute(model, true))
        parts[count++] = "exclusive sets";
    if (model->known_count > 0)
        parts[count++] = "what was given as known";
    if (count == 0)
        parts[count++] = "a coin toss for each item";
    return list_text(parts, count, count, "and");
}

/* Says what a theme is, by the two kinds that there are. */
static const char *kinds_text(const struct report *report)
{
    uint32_t rare = 0;
    for (uint32_t t = 0; t < report->theme_count; t++)
        rare += entry_is_rare(report->themes[t].lead);
    if (rare == 0 || rare == report->theme_count)
        return rare == 0 ? "what goes together" : "what seldom goes together";
    return "what goes together, and what seldom does";
}

const char *summary_headline(const struct report *report, const struct listing *listing, bool is_flat)
{
    const struct model *model = report->model;
    const char *data =
        text_of("%s of %s", model->margins.rows > 0 ? count_text(model->margins.rows, "row") : "rows",
                count_text(items_count(model->items), "item"));
    const double explained = report_explained(report);
    if (listing->count > 0 && !is_flat)
        return text_of("%s in %s: %s.", count_text(listing->count, listing->noun), data, kinds_text(report));
    if (listing->count > 0 && isnan(explained))
        return text_of("%s in %s.", count_text(listing->count, listing->noun), data);
    if (listing->count > 0)
        return text_of("%s in %s. The summary saves %s of the bits that describe the rows.",
                       count_text(listing->count, listing->noun), data,
                       explained > 0 ? figure_percent(explained).text : "none");
    if (report->entry_count > 0 || report->skip_count > 0 || has_attribute(model, true))
        return text_of("No %s in %s.", listing->noun, data);
    if (model->stop == STOP_CONVERGED && model->too_wide == 0)
        return text_of("Nothing was surprising in %s.", data);
    return text_of("The summary is empty: it lists nothing surprising about %s.", data);
}

static const char *scores_text(const struct report *report)
{
    const char *background = background_text(report->model);
    if (report->entry_count == 0 && report->model->stop == STOP_CONVERGED)
        return text_of("No itemset that was tried tells enough beyond %s to be worth listing.", background);
    if (report->entry_count == 0 || isnan(report->score))
        return text_of("The model starts from %s.%s", background,
                       isnan(report->score) ? " Its number of rows is unknown, so it has no score." : "");
    return text_of("%s score: %s bits from %s, %s with the summary.",
                   report->model->score == SCORE_BIC ? "BIC" : "MDL",
                   figure_whole(report->background_score).text, background, figure_whole(report->score).text);
}

static const char *small_orders_text(const struct model *model)
{
    return text_of("Few rows have more than one item, so any two items are rare together; %s.",
                   (model->background & BACKGROUND_SIZES) != 0
                       ? "chance allows for that"
                       : "a search with -b items,sizes allows for that");
}

const char *summary_details(const struct report *report, const struct listing *listing, bool is_flat)
{
    const struct model *model = report->model;
    const char *text = text_of("%s%s", is_flat || report->entry_count == 0 ? scores_text(report) : "",
                               stop_sentence(model->stop));
    if (report->has_small_orders)
        text = joined(text, small_orders_text(model));
    text = joined(text, listing_verdicts(listing));
    if (report->is_other_data && report->entry_count > 0)
        text = text_of("%s The table's rows are those of other data than the model's: %s.", text,
                       count_text(report->rows, "row"));
    return text;
}

/* The search takes the best itemsets first, so what it had no room for would come after a full screen. */
const char *summary_width(const struct report *report, const struct listing *listing)
{
    const bool has_room = listing->is_whole || listing->count < FIRST_SCREEN;
    return has_room && report->model->too_wide > 0 && report->model->stop == STOP_CONVERGED
               ? "The search ended for lack of width; a larger --width may find more."
               : "";
}

const char *summary_legend(const struct report *report, bool is_flat)
{
    const char *tests = report->is_tested ? " Confirmed: significant in rows that the search never saw." : "";
    if (is_flat)
        return text_of(
            "Observed: %s that match the whole itemset. Expected: as predicted before it was added.%s",
            report->rows > 0 ? "rows" : "the share of rows", tests);
    return text_of("Rows: those with all the items. Chance: going by %s.%s", background_text(report->model),
                   tests);
}
