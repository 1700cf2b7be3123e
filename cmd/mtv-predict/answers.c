#include "mtv-predict/answers.h"

#include "base/memory.h"
#include "text/fields.h"
#include "text/glyphs.h"

#include <math.h>

enum { MOST_REASONS = 3 };

/* Names are escaped once, and not for each row. */
struct answers {
    const struct rules *rules;
    bool is_csv;
    char **values, **reasons; /* by value, and by rule */
    struct output *scratch;   /* in memory, and empty between calls */
};

/* Returns a copy of what an output in memory holds, and empties it. */
static char *take_text(struct output *scratch)
{
    size_t length = 0;
    const char *text = output_text(scratch, &length);
    char *copy = duplicate_text(text, length);
    output_flush(scratch);
    return copy;
}

/* As a report's CSV has it: "a, not b". */
static void write_words(struct output *output, const struct items *items, struct itemset itemset)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        output_format(output, "%s%s", i > 0 ? ", " : "",
                      literal_is_absent(itemset.literals[i]) ? "not " : "");
        write_visible(output, items_name(items, literal_item(itemset.literals[i])));
    }
}

struct answers *answers_new(const struct rules *rules, bool is_csv)
{
    struct answers *answers = allocate(1, sizeof *answers);
    *answers = (struct answers){rules, is_csv, allocate(rules->target.value_count, sizeof(char *)),
                                allocate(rules->count, sizeof(char *)), output_to_memory()};
    for (uint32_t value = 0; value < rules->target.value_count; value++) {
        (is_csv ? write_words : write_itemset)(answers->scratch, rules->items,
                                               (struct itemset){&rules->target.values[value], 1});
        answers->values[value] = take_text(answers->scratch);
    }
    for (uint32_t r = 0; r < rules->count; r++) {
        (is_csv ? write_words : write_reason)(answers->scratch, rules->items, rules->at[r].itemset);
        answers->reasons[r] = take_text(answers->scratch);
    }
    return answers;
}

void answers_free(struct answers *answers)
{
    output_close(answers->scratch);
    for (uint32_t value = 0; value < answers->rules->target.value_count; value++)
        free(answers->values[value]);
    for (uint32_t r = 0; r < answers->rules->count; r++)
        free(answers->reasons[r]);
    free(answers->values);
    free(answers->reasons);
    free(answers);
}

struct reason {
    uint32_t rule;
    double strength; /* what it adds to the log odds of the prediction against the runner-up */
};

static void write_reasons(struct output *output, const struct answers *answers,
                          const struct prediction *prediction)
{
    struct reason strongest[MOST_REASONS + 1] = {0};
    for (uint32_t i = 0; i < prediction->matched.count; i++) {
        const uint32_t r = prediction->matched.at[i];
        const double *weights = answers->rules->at[r].weights;
        const struct reason reason = {r, weights[prediction->value] - weights[prediction->runner_up]};
        size_t place = MOST_REASONS;
        for (; place > 0 && strongest[place - 1].strength < reason.strength; place--)
            strongest[place] = strongest[place - 1];
        strongest[place] = reason;
    }
    for (size_t i = 0; i < MOST_REASONS && strongest[i].strength > 0; i++) {
        output_string(output, i > 0 ? "; " : "");
        output_string(output, answers->reasons[strongest[i].rule]);
    }
}

void answers_write_heading(struct output *output, const struct answers *answers)
{
    if (answers->is_csv) {
        output_string(output, "row,prediction,probability,because,name\n");
        return;
    }
    write_kind(output, "predictions");
    write_columns(output, "row\tprediction\tprobability\tbecause\tname");
}

static void write_cell(struct output *output, struct output *text)
{
    output_char(output, ',');
    write_csv_text(output, output_text(text, NULL));
    output_flush(text);
}

void answers_write(struct output *output, const struct answers *answers, uint64_t number,
                   const struct predicted_row *row)
{
    const struct prediction *prediction = &row->prediction;
    const double probability = exp(prediction->log_probabilities[prediction->value]);
    const char *name = row->name != NULL ? row->name : "";
    output_count(output, number);
    if (answers->is_csv) {
        output_string(answers->scratch, answers->values[prediction->value]);
        write_cell(output, answers->scratch);
        output_format(output, ",%.10g", probability);
        write_reasons(answers->scratch, answers, prediction);
        write_cell(output, answers->scratch);
        write_visible(answers->scratch, name);
        write_cell(output, answers->scratch);
    } else {
        output_char(output, '\t');
        output_string(output, answers->values[prediction->value]);
        write_real_field(output, probability);
        output_char(output, '\t');
        write_reasons(output, answers, prediction);
        output_char(output, '\t');
        write_name(output, name);
    }
    output_char(output, '\n');
}
