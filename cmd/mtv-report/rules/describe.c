/* Rules as findings, and their chart. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-report/kinds.h"
#include "mtv-report/rules/outcomes.h"
#include "mtv-report/wording.h"
#include "rules/file.h"
#include "rules/predictor.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_CHARTED = 15 };

static struct accuracy count_or_die(const struct rules *rules, const struct request *request)
{
    struct error error;
    struct input *input = input_open_or_die(request->data_path);
    struct accuracy accuracy = accuracy_new(rules);
    struct predictor *predictor = predictor_new(rules, input);
    const struct predicted_row *row = NULL;
    enum read_status status = READ_OK;
    while ((status = predictor_next(predictor, &row, &error)) == READ_OK)
        accuracy_count(&accuracy, rules, &row->prediction, row->value);
    if (status == READ_FAILED)
        die(&error);
    predictor_free(predictor);
    input_close(input);
    if (!accuracy_is_known(&accuracy, rules))
        die_input("%s: no row has '%.200s'; leave out -d, or predict it with mtv-predict", request->data_path,
                  target_name(&rules->target, rules->items));
    return accuracy;
}

static struct accuracy load_tests_or_die(const struct rules *rules, const char *path)
{
    struct error error;
    struct accuracy accuracy = accuracy_new(rules);
    if (!accuracy_load(&accuracy, rules, path, &error))
        die(&error);
    if (!accuracy_is_known(&accuracy, rules))
        notice("no held-out row has '%.200s', so the rules are not tested",
               target_name(&rules->target, rules->items));
    return accuracy;
}

/* As figure_share, but close enough to compare two of them. */
static struct figure figure_closely(double share)
{
    return share < 0.96 ? figure_percent(share) : figure_share(share);
}

static const char *value_text(const struct rules *rules, uint32_t value)
{
    return literal_text(rules->items, rules->target.values[value]);
}

static const char *headline_of(const struct outcomes *outcomes)
{
    const struct rules *rules = outcomes->rules;
    const char *size = count_text(rules->rows, "row");
    if (rules->target.value_count > 2)
        size = text_of("%s, %" PRIu32 " values", size, rules->target.value_count);
    const char *target =
        text_of("%s %s (%s)", target_is_item(&rules->target) ? "which rows have" : "the column",
                target_name(&rules->target, rules->items), size);
    if (rules->count > 0)
        return text_of("%s explain%s %s of %s.", count_text(rules->count, "rule"),
                       rules->count == 1 ? "s" : "", figure_closely(outcomes_explained(outcomes)).text,
                       target);
    return text_of(rules->stop == STOP_CONVERGED ? "Nothing that was tried explains %s."
                                                 : "There is no rule yet to explain %s.",
                   target);
}

static void word_accuracy(struct output *output, const struct outcomes *outcomes,
                          const struct accuracy *accuracy, const char *noun)
{
    const uint32_t guess = outcomes_guess(outcomes);
    const double rows = (double)accuracy->rows;
    output_format(output, " The prediction was right for %s of %s; always guessing %s, for %s.",
                  figure_closely((double)accuracy->right / rows).text, count_text(accuracy->rows, noun),
                  value_text(outcomes->rules, guess),
                  figure_closely((double)accuracy->supports[guess] / rows).text);
}

static const char *details_of(const struct outcomes *outcomes)
{
    struct output *draft = output_to_memory();
    if (outcomes->rules->count == 0) {
        const struct outcome all = outcome_to_read(outcomes, 0);
        output_format(draft, "Overall, %s %s.", figure_share(all.overall).text,
                      value_text(outcomes->rules, all.value));
    }
    if (outcomes->rules->lone_rows > 0)
        output_format(draft, " The counts leave out %s with nothing but %s.",
                      count_text(outcomes->rules->lone_rows, "row"),
                      value_text(outcomes->rules, ITEM_PRESENT));
    if (outcomes->counted != NULL) {
        output_string(draft, " The counts are of other data than the rules were made from.");
        word_accuracy(draft, outcomes, outcomes->counted, "such row");
    }
    if (outcomes->tested != NULL)
        word_accuracy(draft, outcomes, outcomes->tested, "held-out row");
    output_string(draft, stop_sentence(outcomes->rules->stop));
    return text_from(draft);
}

/* "73% Survived=Yes, of 470; 32% overall" */
static const char *gist_of(const struct outcomes *outcomes, const struct outcome *outcome)
{
    const char *gist = "no rows";
    if (outcome->support != 0)
        gist = text_of("%s %s, of %s; %s overall", figure_share(outcome->confidence).text,
                       value_text(outcomes->rules, outcome->value), figure_whole(outcome->support).text,
                       figure_share(outcome->overall).text);
    if (outcome->tested_support > 0)
        return text_of("%s; held out, %s of %s", gist, figure_share(outcome->tested_confidence).text,
                       figure_whole(outcome->tested_support).text);
    return outcomes->tested != NULL ? text_of("%s; none held out", gist) : gist;
}

/* What the rule is to those above; NULL for a plain one. */
static const char *role_of(const struct outcome *outcome)
{
    const struct figure expected = figure_share(outcome->expected);
    if (outcome->role == RULE_ADJUSTMENT && outcome->rule->adjusts == 0)
        return text_of("Only adjusts the rules above, which predict %s here.", expected.text);
    if (outcome->role != RULE_EXCEPTION && outcome->role != RULE_ADJUSTMENT)
        return NULL;
    return text_of("%s rule %" PRIu32 ": the rules above predict %s here.",
                   outcome->role == RULE_EXCEPTION ? "An exception to" : "Only adjusts",
                   outcome->rule->adjusts, expected.text);
}

static struct finding *add_outcome(struct listing *listing, const struct outcomes *outcomes,
                                   const struct outcome *outcome)
{
    const struct rules *rules = outcomes->rules;
    const double gain = outcome->rank > 0 ? outcome->rule->gain : NAN;
    struct finding *finding = listing_add_itemset(listing, rules->items, outcome->rule->itemset);
    finding->rank = outcome->rank;
    if (outcome->role == RULE_OTHERWISE)
        finding->headline = rules->count > 1 ? "None of these" : "All other rows";
    else if (outcome->role != RULE_ADJUSTMENT)
        finding->direction = outcome->confidence > outcome->overall ? DIRECTION_MORE : DIRECTION_LESS;
    finding->gist = gist_of(outcomes, outcome);
    finding->sentences[0] = role_of(outcome);
    finding->cells[finding->cell_count++] =
        (struct cell){"value", value_text(rules, outcome->value), -(double)outcome->value, LOOK_TEXT};
    finding_add_cell(finding, "share", outcome->confidence, figure_share(outcome->confidence));
    finding_add_cell(finding, "of rows", outcome->support, figure_whole(outcome->support));
    finding_add_cell(finding, "overall", outcome->overall, figure_share(outcome->overall));
    if (outcomes->tested != NULL)
        finding_add_cell(finding, "held out", outcome->tested_confidence,
                         figure_share(outcome->tested_confidence));
    finding_add_cell(finding, "bits gained", gain, figure_whole(gain));
    return finding;
}

static void add_rules(struct section *section, const struct outcomes *outcomes, const struct request *request)
{
    struct listing *listing = listing_new("rule", outcomes->count);
    listing->subject = "items";
    listing->heading = "In figures";
    listing->legend =
        text_of("Explained: the share of the uncertainty, in bits, that the rules remove. Each line "
                "counts all the rows that match it%s. A rule is no proof of a cause.",
                outcomes->rules->count > 1 ? "; a row can match several" : "");
    listing->is_whole = request->is_whole || request->is_first;
    struct chart *chart = chart_new((struct chart){.type = CHART_BARS, .id = "shares"}, MOST_CHARTED);
    chart->heading = outcomes->count > MOST_CHARTED ? "The first rules" : "The rules";
    chart->caption =
        joined("A bar is the value's share in the rows that match the rule, and the upright line its "
               "share in all rows.",
               outcomes->tested != NULL ? "The ring is its share in the held-out rows that match." : NULL);
    for (uint32_t i = 0; i < outcomes->count; i++) {
        const struct outcome outcome = outcome_to_read(outcomes, i);
        const struct finding *finding = add_outcome(listing, outcomes, &outcome);
        if (i >= MOST_CHARTED)
            continue;
        struct chart_mark *mark = chart_add(chart, finding, outcome.confidence);
        mark->text = text_of("%s, of %s", value_text(outcomes->rules, outcome.value),
                             figure_whole(outcome.support).text);
        mark->usual = outcome.overall;
        mark->tested = outcome.tested_confidence;
    }
    section_add_chart(section, chart);
    section_add_listing(section, listing);
}

/* They stand above the rules, which they put in doubt. */
static void add_cautions(struct section *section, const struct rules *rules)
{
    const char *target = target_name(&rules->target, rules->items);
    const char *column = rules->cautions[CAUTION_FIXES];
    if (column != NULL)
        section_add_note(section,
                         text_of("Caution: %s alone nearly fixes %s. If it restates that, is a code for "
                                 "it or is known only afterwards, leave it out with --drop.",
                                 column, target));
    column = rules->cautions[CAUTION_NAMES];
    if (column != NULL)
        section_add_note(section,
                         text_of("Caution: the rules name single values of %s, which has many. If those "
                                 "are customers or patients with many rows each, the rules say nothing of "
                                 "new ones, even if held-out rows confirm them: leave it out with --drop.",
                                 column));
}

void describe_rules(struct section *section, const struct request *request)
{
    struct error error;
    struct rules *rules = rules_from_text(request->text, &error);
    if (rules == NULL)
        die(&error);
    struct accuracy counted =
        request->data_path != NULL ? count_or_die(rules, request) : (struct accuracy){0};
    struct accuracy tested =
        request->tests_path != NULL ? load_tests_or_die(rules, request->tests_path) : (struct accuracy){0};
    struct outcomes outcomes = outcomes_of(rules, &counted, &tested);
    section->title = "Rules";
    section->headline = headline_of(&outcomes);
    section->details = details_of(&outcomes);
    section->repeats_details = true;
    add_cautions(section, rules);
    add_rules(section, &outcomes, request);
    outcomes_export(&outcomes, section);
    free(outcomes.at);
    accuracy_free(&tested);
    accuracy_free(&counted);
    rules_free(rules);
}
