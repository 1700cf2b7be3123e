#include "mtv-links/write.h"

#include "mtv-links/profile.h"
#include "text/condition_fields.h"
#include "text/fields.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_PROFILES = 200 }; /* columns; past it, only those of the best links get one */

static const char *const TRENDS[] = {"NA", "rises", "falls"};

static void write_named_line(struct output *output, const char *key, const char *name)
{
    output_format(output, "%s\t", key);
    write_name(output, name);
    output_char(output, '\n');
}

static void write_pair(struct output *output, const char *first, const char *second, enum relation relation)
{
    write_name(output, first);
    output_char(output, '\t');
    write_name(output, second);
    output_format(output, "\t%s", relation_names[relation]);
}

static void write_figures(struct output *output, struct figures figures)
{
    output_format(output, "\t%.0f", figures.count.rows);
    write_real_field(output, figures.count.rows > 0 ? figures.count.hits / figures.count.rows : NAN);
    write_real_field(output, figures.median);
}

static void write_sentence(struct output *output, const struct study *study, const struct sentence *sentence)
{
    const struct variable *along = sentence->condition.variable;
    write_pair(output, along->column->name, sentence->outcome.variable->column->name, RELATION_LINK);
    output_format(output, "\t%.3f", sentence->pair->gain);
    write_figures(output, sentence->plain[SIDE_CHOSEN]);
    write_figures(output, sentence->plain[SIDE_OTHER]);
    output_format(output, "\t%s\t%" PRIu32 "\t%s", TRENDS[sentence->trend], sentence->group,
                  sentence->group == 0 ? "NA"
                  : sentence->is_alike ? "alike"
                                       : "parallel");
    write_real_field(output, sentence->p_value);
    output_string(output, "\n#if");
    write_group(output, along, sentence->condition.sides, SIDE_CHOSEN);
    output_string(output, "#then");
    write_group(output, sentence->outcome.variable, sentence->outcome.sides, SIDE_CHOSEN);
    for (size_t i = 0; i < LENGTH(sentence->pair->given.variables) && !sentence->pair->is_direct; i++) {
        if (sentence->pair->given.variables[i] == NO_VARIABLE)
            break;
        write_named_line(output, "#through",
                         study->variables[sentence->pair->given.variables[i]].column->name);
    }
    if (sentence->within.variable != NULL) {
        output_string(output, "#within");
        write_figures(output, sentence->inside[SIDE_CHOSEN]);
        write_figures(output, sentence->inside[SIDE_OTHER]);
        write_group(output, sentence->within.variable, sentence->within.sides, SIDE_CHOSEN);
    }
    for (uint32_t bar = 1; bar <= sentence->bar_count; bar++) {
        if (sentence->bars[bar].count.rows == 0)
            continue;
        output_string(output, "#bar");
        write_figures(output, sentence->bars[bar]);
        write_real_field(output, sentence->bars[bar].low);
        write_real_field(output, sentence->bars[bar].high);
        write_group(output, along, sentence->bar_of, bar);
    }
}

/* What restates a target is among its links. */
static void write_structure(struct output *output, const struct answer *answer)
{
    const struct structure *structure = &answer->study->structure;
    for (const struct restatement *at = structure->at; at != NULL && at < structure->at + structure->count;
         at++) {
        const char *first = answer->study->columns.at[at->first].name;
        const char *second = answer->study->columns.at[at->second].name;
        if ((at->relation == RELATION_FIXES &&
             (at->first == structure->kept || at->second == structure->kept)) ||
            (answer->containing != NULL && strcmp(first, answer->containing) != 0 &&
             strcmp(second, answer->containing) != 0))
            continue;
        write_pair(output, first, second, at->relation);
        output_string(output, "\tNA\n");
        if (at->relation == RELATION_APPLIES) {
            output_string(output, "#unless");
            write_condition(output, &at->unless);
        }
    }
}

static void write_profiles(struct output *output, const struct answer *answer)
{
    const struct columns *columns = &answer->study->columns;
    bool *is_linked = allocate(columns->count, sizeof *is_linked);
    for (size_t i = 0; i < MIN(answer->sentences.count, MOST_PROFILES); i++) {
        is_linked[answer->sentences.at[i].condition.variable->source] = true;
        is_linked[answer->sentences.at[i].outcome.variable->source] = true;
    }
    for (uint32_t i = 0; i < columns->count; i++) {
        if (is_linked[i] || columns->count <= MOST_PROFILES)
            write_profile(output, &columns->at[i], columns->row_count);
    }
    free(is_linked);
}

void write_answer(struct output *output, const struct answer *answer)
{
    const struct study *study = answer->study;
    uint32_t varying = 0;
    for (uint32_t i = 0; i < study->columns.count; i++)
        varying += study->columns.at[i].count >= 2;
    write_kind(output, "links");
    write_count_line(output, "rows", study->row_count);
    write_count_line(output, "varying", varying);
    if (answer->target != NULL)
        write_named_line(output, "#target", answer->target);
    else if (answer->containing != NULL)
        write_named_line(output, "#containing", answer->containing);
    if (answer->held_rows > 0)
        write_count_line(output, "holdout", answer->held_rows);
    write_columns(output, "first\tsecond\tkind\tgain\trows\tshare\tmedian\t"
                          "other_rows\tother_share\tother_median\ttrend\tgroup\tfold\tp_adjusted");
    for (size_t i = 0; i < answer->sentences.count; i++)
        write_sentence(output, study, &answer->sentences.at[i]);
    write_structure(output, answer);
    write_profiles(output, answer);
    output_format(output, "#stop\t%s\n", stop_name(answer->stop));
}
