#include "mtv-links/graph.h"

#include <math.h>
#include <string.h>

bool graph_joins(const struct graph *graph, uint32_t one, uint32_t other)
{
    for (size_t i = 0; i < graph->edges[one].count; i++) {
        if (graph->edges[one].at[i].index == other)
            return true;
    }
    return false;
}

void graph_join(struct graph *graph, const uint32_t *ends, double plain_gain)
{
    for (uint32_t side = 0; side < 2; side++) {
        struct heap *list = &graph->edges[ends[side]];
        RESERVE(list->at, list->capacity, list->count + 1);
        list->at[list->count++] = (struct ranked){plain_gain, ends[!side], 0};
    }
}

void graph_part(struct graph *graph, const uint32_t *ends)
{
    for (uint32_t side = 0; side < 2; side++) {
        struct heap *list = &graph->edges[ends[side]];
        const size_t count = list->count;
        list->count = 0;
        for (size_t i = 0; i < count; i++) {
            if (list->at[i].index != ends[!side])
                list->at[list->count++] = list->at[i];
        }
    }
}

struct graph graph_new(const struct study *study)
{
    struct graph graph = {study, allocate(study->count, sizeof *graph.edges)};
    for (size_t i = 0; i < study->structure.count && study->target == NO_VARIABLE; i++) {
        const struct restatement *restatement = &study->structure.at[i];
        const uint32_t ends[] = {study->variable_of[restatement->first],
                                 study->variable_of[restatement->second]};
        if ((restatement->relation == RELATION_FIXES || restatement->has_mark) && ends[0] != NO_VARIABLE &&
            ends[1] != NO_VARIABLE)
            graph_join(&graph, ends, INFINITY);
    }
    return graph;
}

void graph_free(struct graph *graph)
{
    for (uint32_t i = 0; i < graph->study->count; i++)
        free(graph->edges[i].at);
    free(graph->edges);
}

/* Given a variable that fixes an end, nothing is left of any pair. That explains a pair only if the variable
 * goes with the other end too. And what restates a target is no cause of anything. */
static bool may_explain(const struct graph *graph, uint32_t variable, const uint32_t *ends)
{
    const struct study *study = graph->study;
    const uint32_t source = study->variables[variable].source;
    if (study->target != NO_VARIABLE &&
        (study_fixes(study, variable, study->target) || study_fixes(study, study->target, variable)))
        return false;
    for (uint32_t side = 0; side < 2; side++) {
        const struct variable *end = &study->variables[ends[side]];
        if (end->is_gap ? study->structure.standings[source].block == end->source : variable == ends[side])
            return false;
        if (study_fixes(study, variable, ends[side]) && !study_fixes(study, variable, ends[!side]) &&
            !graph_joins(graph, variable, ends[!side]))
            return false;
    }
    return true;
}

/* Marks what can be reached from one end without passing the other. */
static void reach(const struct graph *graph, uint32_t start, uint32_t barred, double least_gain,
                  bool *is_reached)
{
    struct indices queue = {allocate_aligned(graph->study->count, sizeof *queue.at), 0};
    indices_push(&queue, start);
    is_reached[start] = is_reached[barred] = true;
    for (uint32_t i = 0; i < queue.count; i++) {
        const struct heap edges = graph->edges[queue.at[i]];
        for (size_t j = 0; j < edges.count; j++) {
            if (!is_reached[edges.at[j].index] && edges.at[j].priority >= least_gain) {
                indices_push(&queue, edges.at[j].index);
                is_reached[edges.at[j].index] = true;
            }
        }
    }
    free(queue.at);
}

struct indices graph_between(const struct graph *graph, const uint32_t *ends, double least_gain)
{
    const bool has_target = graph->study->target != NO_VARIABLE;
    const size_t count = graph->study->count;
    bool *is_reached =
        allocate(3 * count, sizeof *is_reached); /* from the other end, for each side; then strongly */
    reach(graph, ends[1], ends[0], least_gain, is_reached + 2 * count);
    bool has_path = has_target;
    for (size_t i = 0; i < graph->edges[ends[0]].count; i++) {
        const struct ranked edge = graph->edges[ends[0]].at[i];
        has_path = has_path || (edge.index != ends[1] && edge.priority >= least_gain &&
                                is_reached[2 * count + edge.index]);
    }
    struct heap ranking = {0};
    for (uint32_t side = 0; side < 2 && has_path; side++) {
        reach(graph, ends[!side], ends[side], 0, is_reached + side * count);
        for (size_t i = 0; i < graph->edges[ends[side]].count; i++) {
            const uint32_t variable = graph->edges[ends[side]].at[i].index;
            const bool is_shared = graph_joins(graph, ends[!side], variable);
            if ((has_target || is_reached[side * count + variable]) && !(is_shared && side == 1) &&
                may_explain(graph, variable, ends))
                heap_push(&ranking, (struct ranked){is_shared ? 1 : -(double)i, variable, 0});
        }
    }
    struct indices between = {allocate(ranking.count, sizeof *between.at), 0};
    while (ranking.count > 0)
        indices_push(&between, heap_pop(&ranking).index);
    free(ranking.at);
    free(is_reached);
    return between;
}
