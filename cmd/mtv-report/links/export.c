#include "mtv-report/links/export.h"

#include "mtv-report/conditions.h"
#include "mtv-report/links/sentences.h"

#include <math.h>
#include <string.h>

static void put_figures(struct datum *object, const struct outcome_figures *figures)
{
    put_number(object, "rows", (double)figures[0].rows);
    put_number(object, "share", figures[0].share);
    put_number(object, "other_rows", (double)figures[1].rows);
    put_number(object, "other_share", figures[1].share);
    put_number(object, "median", figures[0].median);
    put_number(object, "other_median", figures[1].median);
}

static struct datum *put_columns(struct datum *object, const struct link *link)
{
    struct datum *columns = put_list(object, "columns");
    put_text(columns, NULL, link->first);
    put_text(columns, NULL, link->second);
    return columns;
}

static void put_link(struct datum *object, const struct links_result *result, const struct link *link)
{
    static const char *const trends[] = {NULL, "rises", "falls"};
    put_columns(object, link);
    put_number(object, "gain", link->gain);
    put_condition(put_object(object, "if"), &link->condition);
    put_condition(put_object(object, "then"), &link->then);
    put_figures(object, link->plain);
    put_word(object, "trend", trends[link->trend]);
    struct datum *through = put_list(object, "through");
    for (uint32_t i = 0; i < link->through_count; i++)
        put_text(through, NULL, link->through[i]);
    put_number(object, "group", link->group > 0 ? (double)link->group : NAN);
    if (link->within.column != NULL)
        put_figures(put_condition(put_object(object, "within"), &link->within), link->inside);
    if (result->held_rows > 0) {
        put_number(object, "p_adjusted", link->p_value);
        put_flag(object, "confirmed", link_is_confirmed(link));
    }
    put_text(object, "sentence", link_sentence(result, link, true));
    put_text(object, "first", link->first)->is_csv_only = true;
    put_text(object, "second", link->second)->is_csv_only = true;
    if (link->through_count > 0)
        put_text(object, "through", list_text(link->through, link->through_count, link->through_count, "and"))
            ->is_csv_only = true;
    put_text(object, "if", condition_text(&link->condition, link->first))->is_csv_only = true;
    put_text(object, "then", condition_text(&link->then, link->second))->is_csv_only = true;
}

void export_links(struct section *section, const struct links_result *result)
{
    put_number(section->data, "rows", (double)result->rows);
    put_text(section->data, "target", result->target);
    put_word(section->data, "stop", stop_name(result->stop));
    struct datum *structure = put_list(section->data, "structure");
    struct datum *links = put_list(section->data, "links");
    struct datum *columns = NULL; /* of the last piece of structure */
    for (size_t i = 0, rank = 1; i < result->count; i++) {
        const struct link *link = &result->links[i];
        if (link->relation == RELATION_LINK) {
            struct datum *object = put_object(links, NULL);
            put_number(object, "rank", (double)rank++);
            put_link(object, result, link);
        } else if (link->relation == RELATION_EMPTY && columns != NULL &&
                   link[-1].relation == RELATION_EMPTY && strcmp(link[-1].first, link->first) == 0) {
            put_text(columns, NULL, link->second);
        } else {
            struct datum *object = put_object(structure, NULL);
            put_word(object, "kind", relation_names[link->relation]);
            columns = put_columns(object, link);
            if (link->relation == RELATION_APPLIES)
                put_condition(put_object(object, "unless"), &link->condition);
        }
    }
    section->csv_rows = links;
    section->csv_columns = "rank,first,second,gain,if,then,rows,share,other_rows,other_share,median,other_"
                           "median,trend,through,group,p_adjusted,sentence";
}
