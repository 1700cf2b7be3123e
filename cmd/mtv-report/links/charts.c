#include "mtv-report/links/charts.h"

#include "mtv-report/conditions.h"
#include "mtv-report/links/sentences.h"
#include "mtv-report/wording.h"

#include <math.h>
#include <string.h>

#define NORMAL_95 1.96 /* standard deviations that hold 95% */

enum { LONG_NAMES = 72 }; /* bytes of a link's two names, past which a chart does not repeat them */

static const char *bar_label(const struct bar *bar)
{
    const char *text = condition_text(&bar->condition, NULL);
    const char *middle = bar->condition.kind == CONDITION_RANGE ? strstr(text, " to under ") : NULL;
    return middle == NULL ? text
                          : text_of("%.*s to <%s", (int)(middle - text), text, middle + strlen(" to under "));
}

static bool has_long_names(const struct link *link)
{
    return strlen(link->first) + strlen(link->second) > LONG_NAMES;
}

static int largest_first(const void *left, const void *right)
{
    const struct chart_mark *a = left, *b = right;
    return a->value != b->value ? (a->value < b->value) - (a->value > b->value) : strcmp(a->label, b->label);
}

/* Wilson's interval, which stays between 0 and 1 however few the rows. */
static void set_interval(struct chart_mark *mark, double rows)
{
    const double added = NORMAL_95 * NORMAL_95;
    const double middle = mark->value * rows + added / 2;
    const double reach = NORMAL_95 * sqrt(mark->value * (1 - mark->value) * rows + added / 4);
    mark->low = fmax(middle - reach, 0) / (rows + added);
    mark->high = fmin((middle + reach) / (rows + added), 1);
}

/* The outcome's shares, or its medians, along the link's first column. */
static struct chart *link_chart(const struct links_result *result, const struct link *link)
{
    const bool has_medians = !isnan(link->plain[0].median);
    const char *first = has_long_names(link) ? "the other column" : column_text(result, link->first);
    const char *second = has_long_names(link) ? NULL : column_text(result, link->second);
    const char *within =
        link->within.column == NULL
            ? ""
            : text_of(", where %s", condition_text(&link->within, column_text(result, link->within.column)));
    struct chart *chart = chart_new(
        (struct chart){.type = has_medians ? CHART_DOTS : CHART_BARS, .start = INFINITY, .end = -INFINITY},
        (uint32_t)link->bars.count);
    chart->caption =
        text_of("%s %s, by %s%s", has_medians ? "Median" : "Share with",
                has_medians ? (second != NULL ? second : "value") : condition_text(&link->then, second),
                first, within);
    for (size_t i = 0; i < link->bars.count; i++) {
        const struct outcome_figures *figures = &link->bars.at[i].figures;
        struct chart_mark *mark = chart_add(chart, NULL, has_medians ? figures->median : figures->share);
        mark->label = bar_label(&link->bars.at[i]);
        mark->text = text_of(has_medians ? "in %s" : "of %s", count_text(figures->rows, "row"));
        mark->low = figures->low;
        mark->high = figures->high;
        if (!has_medians)
            set_interval(mark, (double)figures->rows);
        chart->start = fmin(chart->start, has_medians ? fmin(mark->low, mark->value) : 0);
        chart->end = fmax(chart->end, fmax(mark->high, mark->value));
    }
    if (chart->count > 0 && link->bars.at->condition.kind == CONDITION_VALUES) /* they have no order */
        qsort(chart->marks, chart->count, sizeof *chart->marks, largest_first);
    /* Shares fill the width at 100%, unless that would leave them all too short to compare. */
    chart->end = has_medians || chart->end < 0.25 ? chart->end : 1;
    return chart;
}

/* A column's gaps and its distribution, with room for `most` links. */
static void add_column(struct listing *nodes, const struct links_result *result,
                       const struct column_profile *column, uint32_t most)
{
    const double rows = (double)result->rows;
    struct finding *node = listing_add(nodes, column_text(result, column->name));
    node->sentences[0] = column->empty_rows == 0
                             ? "No row leaves it empty."
                             : text_of("Empty in %s (%s).", count_text(column->empty_rows, "row"),
                                       figure_share((double)column->empty_rows / rows).text);
    if (strstr(node->headline, column->name) == NULL)
        node->remark = text_of("%s", column->name);
    node->details = listing_new("link", most);
    node->chart = chart_new((struct chart){.type = CHART_BARS}, (uint32_t)column->bars.count);
    uint64_t shown = column->empty_rows;
    for (size_t i = 0; i < column->bars.count; i++) {
        const struct bar *bar = &column->bars.at[i];
        struct chart_mark *mark = chart_add(node->chart, NULL, (double)bar->figures.rows / rows);
        mark->label = bar_label(bar);
        mark->text = count_text(bar->figures.rows, "row");
        node->chart->end = fmax(node->chart->end, mark->value);
        shown += bar->figures.rows;
    }
    if (shown < result->rows)
        node->chart->caption = text_of("The commonest of %s", count_text(column->value_count, "value"));
}

/* Returns column_count for a column without a profile. */
static uint32_t column_index(const struct links_result *result, const char *name)
{
    uint32_t index = 0;
    while (index < result->column_count && strcmp(result->columns[index].name, name) != 0)
        index++;
    return index;
}

/* A column that only seems to tell of a target is joined to the one that explains it. */
static void add_arc(struct chart *map, const struct links_result *result, const struct link *link)
{
    const uint32_t first = column_index(result, link->first);
    const uint32_t second = column_index(result, link->through_count > 0 ? link->through[0] : link->second);
    if (MAX(first, second) == result->column_count || link->relation == RELATION_EMPTY)
        return;
    struct chart_mark *arc = chart_add(map, link->finding, link->gain);
    arc->ends[0] = second;
    arc->ends[1] = first;
    arc->weight = link->finding != NULL ? link->gain / fmax(result->links->gain, link->gain) : 0;
    for (size_t end = 0; link->finding != NULL && end < LENGTH(arc->ends); end++) {
        struct finding *detail =
            listing_add(map->nodes->at[arc->ends[end]].details, map->nodes->at[arc->ends[1 - end]].headline);
        detail->rank = link->finding->rank;
        detail->gist = has_long_names(link) ? text_of("finding %s", figure_whole(detail->rank).text)
                                            : link_sentence(result, link, true);
    }
}

static struct chart *links_map(const struct links_result *result)
{
    struct listing *nodes = listing_new("column", (uint32_t)result->column_count);
    for (size_t c = 0; c < result->column_count; c++) {
        const char *name = result->columns[c].name;
        uint32_t count = 0;
        for (size_t i = 0; i < result->count; i++)
            count += (uint32_t)(strcmp(result->links[i].first, name) == 0) +
                     (strcmp(result->links[i].second, name) == 0);
        add_column(nodes, result, &result->columns[c], count);
    }
    struct chart *map = chart_new((struct chart){.type = CHART_NETWORK, .id = "columns", .nodes = nodes},
                                  (uint32_t)result->count);
    map->heading = "The columns and their links";
    map->caption = text_of(
        "An arc is a link, the thicker the stronger. Dashes join columns that restate each other%s. "
        "Choose a column to see its values, gaps and links.",
        result->target != NULL ? ", or one that only seems to matter to the one that explains it" : "");
    for (size_t i = 0; i < result->count; i++)
        add_arc(map, result, &result->links[i]);
    return map;
}

void add_charted_links(struct section *section, struct listing *listing, const struct links_result *result)
{
    for (size_t i = 0; i < result->count; i++) {
        struct finding *finding = result->links[i].finding;
        if (finding != NULL && finding->chart == NULL)
            finding->chart = link_chart(result, &result->links[i]);
    }
    listing->legend = joined(listing->legend,
                             "A black line is a 95% interval. Strength is measured against the first link.");
    /* All links of a target meet in it, so their own charts tell more than the map. */
    if (result->target != NULL)
        section_add_listing(section, listing);
    section_add_chart(section, links_map(result));
    if (result->target == NULL)
        section_add_listing(section, listing);
}
