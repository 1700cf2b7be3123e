/* A model's summary as findings, notes and charts. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/kinds.h"
#include "mtv-report/themes/headline.h"
#include "mtv-report/themes/sentences.h"
#include "mtv-report/themes/themes.h"
#include "mtv-report/wording.h"
#include "text/model/file.h"

enum { MOST_SKIPS = 2, MOST_NAMES = 6 }; /* on a first screen: notes, and columns, sets or items in each */

static void release_model(void *model)
{
    model_free(model);
}

static void release_dataset(void *dataset)
{
    dataset_free(dataset);
}

static const struct dataset *load_dataset_or_die(const char *path, const struct items *items)
{
    struct error error;
    struct dataset *dataset = dataset_load_numbered(path, items, &error);
    if (dataset == NULL)
        die(&error);
    pool_adopt(dataset, release_dataset);
    if (dataset->row_count == 0)
        die_input("%s: has no rows; leave out -d to report the model alone", path);
    const uint32_t strangers = items_count(dataset->items) - items_count(items);
    if (strangers > 0)
        notice("%s: the model lacks %u of its items, such as '%s'", path, strangers,
               items_name(dataset->items, items_count(items)));
    return dataset;
}

static struct report load_report_or_die(const struct request *request)
{
    struct error error;
    struct model *model = model_from_text(request->text, &error);
    if (model == NULL)
        die(&error);
    pool_adopt(model, release_model);
    const char *path = request->data_path;
    const struct dataset *dataset = path != NULL ? load_dataset_or_die(path, model->items) : NULL;
    struct report report = report_of(model, dataset);
    if ((request->tests_path != NULL && !report_load_verdicts(&report, request->tests_path, &error)) ||
        !themes_find(&report, &error))
        die(&error);
    return report;
}

static struct figure expected_figure(const struct report *report, double frequency)
{
    const double rows = report_rows_at(report, frequency);
    if (report->rows == 0)
        return figure_percent(frequency);
    return rows > 0 && rows < 0.05 ? (struct figure){"<0.1"} : figure_amount(rows);
}

/* A flat list compares an itemset with what the model expected, a theme's details compare it with chance, and
 * a theme has the ratio of its sentence. */
static struct finding *add_entry(struct listing *listing, const struct report *report,
                                 const struct entry *entry, double ratio, bool is_flat)
{
    struct finding *finding = listing_add_itemset(listing, report->model->items, entry->itemset);
    finding->direction = ratio > 1 ? DIRECTION_MORE : ratio < 1 ? DIRECTION_LESS : DIRECTION_LEVEL;
    finding_add_cell(finding, is_flat ? "observed" : "rows", entry->frequency,
                     report->rows == 0 ? figure_percent(entry->frequency)
                                       : figure_whole(report_rows_at(report, entry->frequency)));
    if (is_flat)
        finding_add_cell(finding, "expected", entry->expected, expected_figure(report, entry->expected));
    finding_add_cell(finding, is_flat ? "how often" : "vs chance", ratio, figure_ratio(ratio))->look =
        LOOK_DIRECTION;
    if (is_flat)
        finding_add_cell(finding, "bits gained", entry->gain, figure_amount(entry->gain))->look = LOOK_BAR;
    if (report->is_tested)
        finding_add_verdict(finding, entry->verdict, entry->adjusted);
    return finding;
}

static struct listing *details_of(const struct report *report, const struct entry *lead)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < report->entry_count; i++)
        count += report->entries[i].theme == lead->theme;
    struct listing *details = listing_new("itemset", count);
    details->subject = "detail";
    for (const struct entry *entry = report->entries; entry < report->entries + report->entry_count;
         entry++) {
        if (entry->role == ROLE_DETAIL && entry->theme == lead->theme)
            add_entry(details, report, entry, entry_ratio(entry, entry->chance), false)->rank = entry->rank;
    }
    return details;
}

static const struct entry *listed_entry(const struct report *report, uint32_t i, bool is_flat)
{
    return is_flat ? &report->entries[i] : report->themes[i].lead;
}

static struct listing *list_entries(const struct report *report, const struct request *request, bool is_flat)
{
    const struct items *items = report->model->items;
    const uint32_t count = is_flat ? report->entry_count : report->theme_count;
    struct listing *listing = listing_new(is_flat ? "itemset" : "theme", count);
    listing->subject = "items";
    listing->heading = is_flat ? "The itemsets, in the order chosen" : "The themes, best first";
    listing->legend = summary_legend(report, is_flat);
    listing->has_columns = true;
    listing->is_whole = request->is_whole;
    for (uint32_t i = 0; i < count; i++) {
        const struct entry *entry = listed_entry(report, i, is_flat);
        const double ratio = is_flat ? entry_ratio(entry, entry->expected)
                                     : report->themes[i].claim.confidence / report->themes[i].claim.baseline;
        struct finding *finding = add_entry(listing, report, entry, ratio, is_flat);
        if (!is_flat) {
            finding->names.best =
                names_of(items, (struct itemset){entry->rarest_first, entry->itemset.size}).at;
            finding->along = names_of(items, entry->along);
            finding->along.label = along_label(report, entry);
            finding->sentences[0] = claim_text(report, &report->themes[i]);
            finding->details = details_of(report, entry);
        } else if (!request->is_flat) {
            finding->remark = role_text(entry);
        }
    }
    return listing;
}

static void add_notes(struct section *section, const struct report *report, bool is_whole)
{
    const uint32_t skips_shown = is_whole ? report->skip_count : MIN(report->skip_count, MOST_SKIPS);
    const uint32_t most = is_whole ? UINT32_MAX : MOST_NAMES;
    section_add_note(section, exclusive_sets_text(report, most));
    for (uint32_t i = 0; i < skips_shown; i++)
        section_add_note(section, skip_text(report, &report->skips[i], most));
    if (skips_shown < report->skip_count)
        section->hints = text_of("--all adds %s on skipped columns.",
                                 count_text(report->skip_count - skips_shown, "note"));
}

static struct chart *picture_of(const struct report *report, const struct listing *listing, bool is_flat,
                                bool has_rows)
{
    const struct chart map = {
        .type = CHART_ITEMS, .id = "map", .heading = text_of("Which items each %s joins", listing->noun)};
    const struct chart rows = {.type = CHART_ROWS,
                               .id = "picture",
                               .heading = text_of("The rows behind the first %ss", listing->noun)};
    struct chart *chart = chart_new(has_rows ? rows : map, listing->count);
    chart->items = report->model->items;
    chart->dataset = report->dataset;
    for (uint32_t i = 0; i < listing->count; i++) {
        const struct entry *entry = listed_entry(report, i, is_flat);
        chart_add(chart, &listing->at[i], entry->frequency)->itemset = entry->itemset;
    }
    return chart;
}

static void add_score_chart(struct section *section, const struct report *report,
                            const struct listing *itemsets)
{
    struct chart *chart = chart_new((struct chart){.type = CHART_STEPS,
                                                   .id = "score",
                                                   .heading = "The score, step by step",
                                                   .x_name = "itemsets",
                                                   .y_name = "bits",
                                                   .start = report->background_score},
                                    itemsets->count);
    double score = chart->start;
    for (uint32_t i = 0; isfinite(report->score) && i < itemsets->count; i++) {
        score -= isnan(report->entries[i].gain) ? 0 : report->entries[i].gain;
        chart_add(chart, &itemsets->at[i], score);
    }
    const bool has_remainder = fabs(score - report->score) > fabs(chart->start - report->score) / 100;
    chart->end = has_remainder ? report->score : NAN;
    chart->caption =
        has_remainder
            ? "Bits needed to describe the rows, less each itemset's gain. The dashes lead to the final "
              "score: the rest is due to itemsets that were later dropped, or whose gain is unknown."
            : "Bits needed to describe the rows, as each itemset joins the summary. "
              "Where the curve flattens, further itemsets tell little.";
    section_add_chart(section, chart);
}

static void add_surprise_chart(struct section *section, const struct report *report,
                               const struct listing *itemsets)
{
    const bool has_shares = report->rows == 0;
    const double scale = has_shares ? 1 : (double)report->rows;
    struct chart *chart =
        chart_new((struct chart){.type = CHART_SCATTER,
                                 .id = "surprise",
                                 .heading = "Observed against expected",
                                 .x_name = has_shares ? "expected frequency" : "expected rows",
                                 .y_name = has_shares ? "observed frequency" : "observed rows",
                                 .has_shares = has_shares,
                                 .start = has_shares ? -6 : -1},
                  itemsets->count);
    for (uint32_t i = 0; i < itemsets->count; i++) {
        if (isnan(report->entries[i].expected))
            continue;
        struct chart_mark *mark = chart_add(chart, &itemsets->at[i], scale * report->entries[i].frequency);
        mark->usual = scale * report->entries[i].expected;
        mark->weight = report->entries[i].gain;
    }
    section_add_chart(section, chart);
}

void describe_themes(struct section *section, const struct request *request)
{
    struct report report = load_report_or_die(request);
    const bool is_flat = request->is_flat;
    struct listing *listing = list_entries(&report, request, is_flat);
    section->title = "Summary";
    section->headline = summary_headline(&report, listing, is_flat);
    section->details = summary_details(&report, listing, is_flat);
    add_notes(section, &report, request->is_whole);
    section_add_chart(section, picture_of(&report, listing, is_flat, report.dataset != NULL));
    section_add_listing(section, listing);
    if (!is_flat)
        section_add_note(section, left_out_text(&report));
    section_add_note(section, summary_width(&report, listing));
    if (!is_flat && report.entry_count > report.theme_count)
        section->hints = joined(section->hints, text_of("--flat lists the summary's %s.",
                                                        count_text(report.entry_count, "itemset")));
    if (request->is_page) {
        struct listing *itemsets = is_flat ? listing : list_entries(&report, request, true);
        if (report.dataset != NULL)
            section_add_chart(section, picture_of(&report, listing, is_flat, false));
        if (!is_flat)
            section_add_listing(section, itemsets);
        add_score_chart(section, &report, itemsets);
        add_surprise_chart(section, &report, itemsets);
    }
    report_export(&report, section);
}
