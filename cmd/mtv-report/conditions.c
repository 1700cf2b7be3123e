#include "mtv-report/conditions.h"

#include "base/memory.h"
#include "mtv-report/figures.h"
#include "mtv-report/pool.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    GREATEST_YEAR = 9999, /* up to here a number has no comma */
    LONG_NAME = 40,       /* bytes: two such fit in a line */
    LEAST_SHARED = 12,    /* bytes that are worth leaving out */
    LEAST_LEFT = 3,
};

static const char *exact_text(double number)
{
    const bool is_large = fabs(number) > GREATEST_YEAR && fabs(number) < 1e15 && number == round(number);
    return is_large ? text_of("%s%s", number < 0 ? "-" : "", figure_whole(fabs(number)).text)
                    : text_of("%.15g", number);
}

const char *number_text(double number, double difference)
{
    const double usual = fabs(number) >= 100 ? 0 : fmax(2, 1 - floor(log10(fabs(number))));
    const double needed = difference == 0 ? 0 : ceil(-log10(fabs(difference)));
    const double scale = pow(10, fmin(fmax(usual, needed), DBL_MAX_10_EXP));
    return exact_text(isfinite(number * scale) ? round(number * scale) / scale : number);
}

const char *list_text(const char *const *texts, uint32_t count, uint32_t most, const char *conjunction)
{
    const char *list = count > 0 ? texts[0] : "";
    for (uint32_t i = 1; i < count; i++) {
        if (i + 1 == count)
            return text_of("%s %s %s", list, conjunction, texts[i]);
        if (i == most)
            return text_of("%s %s %s more", list, conjunction, figure_whole(count - i).text);
        list = text_of("%s, %s", list, texts[i]);
    }
    return text_of("%s", list);
}

/* Labels that could be misread in a list are quoted, and so are the others with them. */
static const char *labels_text(char *const *labels, uint32_t count)
{
    const char *texts[MOST_NAMED + 1];
    const uint32_t shown = MIN(count, MOST_NAMED + 1);
    bool is_quoted = false;
    for (uint32_t i = 0; i < shown; i++)
        is_quoted |= strstr(labels[i], ", ") != NULL || strchr(labels[i], ' ') != strrchr(labels[i], ' ');
    for (uint32_t i = 0; i < shown; i++)
        texts[i] = is_quoted ? text_of("\"%s\"", labels[i]) : labels[i];
    return list_text(texts, count, MOST_NAMED, "or");
}

static const char *values_text(const struct condition *condition, const char *name)
{
    char *const *labels = condition->labels;
    const uint32_t count = condition->count;
    const char *start =
        name == NULL ? "" : text_of("%s%c", name, count == 1 && strspn(labels[0], "<>") > 0 ? ' ' : '=');
    if (condition->kind == CONDITION_LOWEST && count > 2)
        return text_of("%s%s or less", start, labels[count - 1]);
    if (condition->kind == CONDITION_HIGHEST && count > 2)
        return text_of("%s%s or more", start, labels[0]);
    if (condition->kind == CONDITION_MIDDLE && count > 2)
        return text_of("%s%s to %s", start, labels[0], labels[count - 1]);
    if (condition->other_count > 0 && (count > MOST_NAMED || count > condition->other_count + 1))
        return text_of("%s other than %s", name == NULL ? "" : name,
                       labels_text(labels + count, condition->other_count));
    return text_of("%s%s", start, labels_text(labels, count));
}

static const char *range_text(const struct condition *condition, const char *name)
{
    const char *from = exact_text(condition->from);
    const char *below = exact_text(condition->below);
    if (!isnan(condition->only))
        return text_of("%s%s%s", name == NULL ? "" : name, name == NULL ? "" : "=",
                       exact_text(condition->only));
    if (isinf(condition->from))
        return name == NULL ? text_of("under %s", below) : text_of("%s<%s", name, below);
    if (isinf(condition->below))
        return name == NULL ? text_of("%s or more", from) : text_of("%s>=%s", name, from);
    return name == NULL ? text_of("%s to under %s", from, below) : text_of("%s<=%s<%s", from, name, below);
}

bool name_is_long(const char *name)
{
    return strchr(name, ' ') != NULL && strlen(name) > LONG_NAME;
}

bool name_is_question(const char *name)
{
    return name_is_long(name) || name[strlen(name) - 1] == '?';
}

static const char *plain_text(const struct condition *condition, const char *name)
{
    switch (condition->kind) {
    case CONDITION_RANGE:
        return range_text(condition, name);
    case CONDITION_EMPTY:
        return text_of("%s empty", name == NULL ? "" : name);
    case CONDITION_FILLED:
        return text_of("%s given", name == NULL ? "" : name);
    case CONDITION_ABSENT:
        return name == NULL ? "no" : text_of("no %s", name);
    case CONDITION_PRESENT:
        return name == NULL ? "yes" : text_of("%s", name);
    default:
        return values_text(condition, name);
    }
}

const char *condition_text(const struct condition *condition, const char *name)
{
    if (name != NULL && name_is_question(condition->column))
        return text_of("%s is %s", name, plain_text(condition, NULL));
    return plain_text(condition, name);
}

/* The bytes of the whole words with which both texts start, or end if `step` is -1. */
static size_t shared_words(const char *one, const char *other, int step)
{
    const size_t lengths[] = {strlen(one), strlen(other)};
    size_t shared = 0;
    for (size_t i = 0; i + LEAST_LEFT < MIN(lengths[0], lengths[1]); i++) {
        const char c = one[step > 0 ? i : lengths[0] - 1 - i];
        if (c != other[step > 0 ? i : lengths[1] - 1 - i])
            break;
        shared = c == ' ' ? i + 1 : shared;
    }
    return shared >= LEAST_SHARED ? shared : 0;
}

const char *short_name(const char *name, const char *const *names, uint32_t count)
{
    const size_t length = strlen(name);
    if (!name_is_question(name))
        return text_of("%s%s", length == strspn(name, "0123456789") && length < sizeof "999" ? "column " : "",
                       name);
    size_t start = 0;
    size_t end = 0;
    for (uint32_t i = 0; i < count && length > LONG_NAME; i++) {
        const size_t first = shared_words(name, names[i], 1);
        const size_t last = shared_words(name, names[i], -1);
        if (strcmp(name, names[i]) != 0 && first + last > start + end &&
            first + last + LEAST_LEFT <= length) {
            start = first;
            end = last;
        }
    }
    /* Two blocks of questions may be about the same things, and then differ only in the words left out. */
    const char *rest = text_of("%.*s", (int)(length - start - end), name + start);
    for (uint32_t i = 0; i < count && start + end > 0; i++) {
        if (strcmp(name, names[i]) != 0 && strstr(names[i], rest) != NULL)
            return text_of("\"%s\"", name);
    }
    return text_of("\"%s%s%s\"", start > 0 ? "..." : "", rest, end > 0 ? "..." : "");
}

struct datum *put_condition(struct datum *object, const struct condition *condition)
{
    put_text(object, "column", condition->column);
    if (condition->kind == CONDITION_RANGE) {
        if (isfinite(condition->from))
            put_number(object, "from", condition->from);
        if (isfinite(condition->below))
            put_number(object, "below", condition->below);
    } else if (condition->kind == CONDITION_EMPTY || condition->kind == CONDITION_FILLED) {
        put_flag(object, "empty", condition->kind == CONDITION_EMPTY);
    } else {
        struct datum *values = put_list(object, "values");
        for (uint32_t i = 0; i < condition->count; i++)
            put_text(values, NULL, condition->labels[i]);
        if (!condition_has_labels(condition))
            put_word(values, NULL, condition->kind == CONDITION_PRESENT ? "yes" : "no");
    }
    return object;
}
