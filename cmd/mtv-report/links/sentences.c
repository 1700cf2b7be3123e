#include "mtv-report/links/sentences.h"

#include "mtv-report/conditions.h"
#include "mtv-report/forms/lines.h"
#include "mtv-report/wording.h"

#include <math.h>
#include <string.h>

enum {
    NAME_ROOM = 18, /* bytes for each name that a list may have */
    STRUCTURE_LINES = 4,
    SEEMING_LINES = 2,
    MOST_LISTED = 6, /* names in a list, at first */
};

const char *column_text(const struct links_result *result, const char *name)
{
    const uint32_t count = name_is_long(name) ? (uint32_t)result->column_count : 0;
    const char **names = (const char **)allocate(count, sizeof *names);
    for (uint32_t i = 0; i < count; i++)
        names[i] = result->columns[i].name;
    const char *text = short_name(name, names, count);
    free((void *)names);
    return text;
}

/* A name that cannot lose the words that it shares with other columns can still lose those of the one
 * `before` it. */
static const char *name_text(const struct links_result *result, const char *name, const char *before)
{
    const char *text = column_text(result, name);
    return before == NULL || strlen(text) < strlen(name) ? text : short_name(name, &before, 1);
}

/* Names, each once. */
struct name_list {
    const char **names, **texts;
    uint32_t count;
};

static struct name_list name_list_new(size_t most)
{
    return (struct name_list){(const char **)pool_allocate(most, sizeof(char *)),
                              (const char **)pool_allocate(most, sizeof(char *)), 0};
}

static void name_list_add(struct name_list *list, const struct links_result *result, const char *name)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0)
            return;
    }
    list->names[list->count] = name;
    list->texts[list->count] = name_text(result, name, list->count > 0 ? list->names[0] : NULL);
    list->count++;
}

/* At most `most` names, and as few as two of long ones. */
static const char *names_text(struct name_list list, uint32_t most)
{
    uint32_t shown = 1;
    for (size_t length = strlen(list.texts[0]); shown < MIN(list.count, most); shown++) {
        length += strlen(list.texts[shown]);
        if (shown > 1 && length / NAME_ROOM > most)
            break;
    }
    return list_text(list.texts, list.count, shown, "and");
}

static const char *group_headline(const struct links_result *result, const struct link *link, uint32_t most)
{
    struct name_list firsts = name_list_new(2 * result->count);
    struct name_list seconds = name_list_new(2 * result->count);
    for (const struct link *other = link; other < result->links + result->count; other++) {
        if (other->group == link->group) {
            name_list_add(&seconds, result, other->second);
            name_list_add(link->fold == FOLD_ALIKE ? &seconds : &firsts, result, other->first);
        }
    }
    if (link->fold == FOLD_ALIKE)
        return text_of("%s tend to be alike", names_text(seconds, most));
    const bool shares_first = firsts.count == 1;
    return text_of("%s and each of %s", (shares_first ? firsts : seconds).texts[0],
                   names_text(shares_first ? seconds : firsts, most));
}

/* A column's `name`, or "gaps in" it if the condition only asks whether it has a value. */
static const char *subject_text(const struct condition *condition, const char *name)
{
    const bool is_of_gaps = condition->kind == CONDITION_EMPTY || condition->kind == CONDITION_FILLED;
    return text_of("%s%s", is_of_gaps ? "gaps in " : "", name);
}

/* True if the target is only some values of its column, such as "Profit<0". */
static bool has_value_target(const struct links_result *result, const struct link *link)
{
    return result->target != NULL && strcmp(result->target, link->second) != 0;
}

const char *link_headline(const struct links_result *result, const struct link *link, bool is_whole)
{
    if (link->group != 0)
        return group_headline(result, link, is_whole ? UINT32_MAX : MOST_LISTED);
    const char *first = subject_text(&link->condition, name_text(result, link->first, link->second));
    const char *second = subject_text(&link->then, column_text(result, link->second));
    const bool is_value = has_value_target(result, link);
    const bool is_graded = link->bars.count > 2 && (!isnan(link->plain[0].median) || isnan(link->then.only));
    if (link->trend != TREND_NONE && is_graded && !is_value)
        return text_of("%s %s with %s", second, link->trend == TREND_RISES ? "rises" : "falls", first);
    return text_of("%s and %s", is_value ? result->target : second, first);
}

/* `stand_in`, unless NULL, replaces the name of a question. */
static const char *clause_text(const struct links_result *result, const struct condition *condition,
                               const char *stand_in)
{
    const bool is_replaced = stand_in != NULL && name_is_question(condition->column);
    return condition_text(condition, is_replaced ? stand_in : column_text(result, condition->column));
}

/* "with Sex=female", "where the second is Yes". */
static const char *rows_text(const struct links_result *result, const struct condition *condition,
                             const char *stand_in)
{
    return text_of("%s %s", name_is_question(condition->column) ? "where" : "with",
                   clause_text(result, condition, stand_in));
}

const char *link_sentence(const struct links_result *result, const struct link *link, bool stands_alone)
{
    const bool is_short = !stands_alone && (name_is_long(link->first) || name_is_long(link->second));
    const bool are_questions = name_is_question(link->first) && name_is_question(link->second);
    const char *outcome = !is_short ? NULL : are_questions ? "the first" : "the answer";
    const bool is_plain = link->within.column == NULL;
    const struct outcome_figures *figures = link_figures(link);
    const char *rows =
        text_of("%s %s", count_text(figures[0].rows, "row"),
                rows_text(result, &link->condition, is_short && are_questions ? "the second" : outcome));
    const char *start = is_plain ? "" : text_of("among rows %s, ", rows_text(result, &link->within, NULL));
    const char *others = text_of(
        "the other %s%s", figure_whole((double)figures[1].rows).text,
        is_plain || link->plain[0].share >= link->plain[1].share ? "" : "; over all rows it is the reverse");
    if (isnan(figures[0].median))
        return text_of(
            "%s%s in %s of %s, against %s of %s", start,
            has_value_target(result, link) ? result->target : clause_text(result, &link->then, outcome),
            figure_share(figures[0].share).text, rows, figure_share(figures[1].share).text, others);
    const double difference = figures[0].median - figures[1].median;
    return text_of(
        "%smedian %s is %s in %s, against %s in %s", start,
        is_short && name_is_question(link->second) ? text_of("of %s", are_questions ? outcome : "it")
                                                   : column_text(result, link->second),
        number_text(figures[0].median, difference), rows, number_text(figures[1].median, difference), others);
}

static bool go_together(const struct link *one, const struct link *other)
{
    if (one->relation != other->relation || strcmp(one->first, other->first) != 0)
        return false;
    return one->relation != RELATION_APPLIES ||
           strcmp(condition_text(&one->condition, NULL), condition_text(&other->condition, NULL)) == 0;
}

/* Tells all that `link` and the later entries with its kind and first column say, and marks them. */
static const char *structure_text(const struct links_result *result, const struct link *link, uint32_t most,
                                  bool *is_told)
{
    struct name_list list = name_list_new(result->count + 1);
    if (link->relation == RELATION_SAME || link->relation == RELATION_EMPTY)
        name_list_add(&list, result, link->first);
    for (const struct link *other = link; other < result->links + result->count; other++) {
        if (go_together(link, other)) {
            name_list_add(&list, result, other->second);
            is_told[other - result->links] = true;
        }
    }
    const char *names = names_text(list, most);
    if (link->relation == RELATION_APPLIES)
        return text_of("%s %s not apply to rows %s.", names, list.count == 1 ? "does" : "do",
                       rows_text(result, &link->condition, NULL));
    if (link->relation == RELATION_FIXES)
        return text_of("%s fixes %s.", column_text(result, link->first), names);
    return text_of(link->relation == RELATION_SAME ? "%s say the same." : "%s are left empty together.",
                   names);
}

/* As many whole sentences as fit in `lines`, with at most `most` names in each. Counts the others. */
static const char *structure_note(const struct links_result *result, uint32_t most, size_t lines,
                                  size_t width, size_t *left_out)
{
    bool *is_told = pool_allocate(result->count, sizeof *is_told);
    const char *note = "Structure:";
    *left_out = 0;
    for (size_t i = 0; i < result->count; i++) {
        if (result->links[i].relation == RELATION_LINK || is_told[i])
            continue;
        const char *longer = text_of("%s %s", note, structure_text(result, &result->links[i], most, is_told));
        const bool fits = line_count(longer, width, false) <= lines;
        note = fits ? longer : note;
        *left_out += !fits;
    }
    return strchr(note, ' ') != NULL ? note : NULL;
}

static const char *seeming_note(const struct links_result *result, size_t lines, size_t width,
                                size_t *left_out)
{
    const char **texts = (const char **)pool_allocate(result->count, sizeof *texts);
    uint32_t count = 0;
    for (const struct link *link = result->links; link != NULL && link < result->links + result->count;
         link++) {
        struct name_list through = name_list_new(LENGTH(link->through));
        for (uint32_t i = 0; i < link->through_count; i++)
            name_list_add(&through, result, link->through[i]);
        if (through.count > 0)
            texts[count++] =
                text_of("%s (through %s)", subject_text(&link->condition, column_text(result, link->first)),
                        names_text(through, UINT32_MAX));
    }
    const char *note = NULL;
    for (uint32_t most = lines == SIZE_MAX ? count : 1; most <= count && count > 0; most++) {
        const char *longer = text_of("Only seem%s to matter: %s.", count == 1 ? "s" : "",
                                     list_text(texts, count, most, "and"));
        *left_out = note != NULL && line_count(longer, width, false) > lines;
        if (*left_out > 0)
            break;
        note = longer;
    }
    return note;
}

bool add_link_notes(struct section *section, const struct links_result *result, bool is_whole, size_t width)
{
    size_t seeming = 0;
    section_add_note(section, seeming_note(result, is_whole ? SIZE_MAX : SEEMING_LINES, width, &seeming));
    const size_t lines = is_whole ? SIZE_MAX : result->target != NULL ? SEEMING_LINES : STRUCTURE_LINES;
    size_t left_out = 0;
    const char *note = structure_note(result, is_whole ? UINT32_MAX : MOST_LISTED, lines, width, &left_out);
    const bool is_short = left_out > 0;
    if (is_short)
        note = structure_note(result, 1, lines, width, &left_out);
    section_add_note(section, note);
    return seeming > 0 || is_short;
}
