#include "mtv-links/graph.h"

#include <string.h>

bool graph_joins(const struct graph *graph, uint32_t one, uint32_t other)
{
    for (uint32_t i = 0; i < graph->neighbours[one].count; i++) {
        if (graph->neighbours[one].at[i] == other)
            return true;
    }
    return false;
}

void graph_join(struct graph *graph, const uint32_t *ends)
{
    for (uint32_t side = 0; side < 2; side++) {
        struct indices *list = &graph->neighbours[ends[side]];
        list->at = reallocate(list->at, list->count + 1, sizeof *list->at);
        indices_push(list, ends[!side]);
    }
}

void graph_part(struct graph *graph, const uint32_t *ends)
{
    for (uint32_t side = 0; side < 2; side++) {
        struct indices *list = &graph->neighbours[ends[side]];
        const uint32_t count = list->count;
        list->count = 0;
        for (uint32_t i = 0; i < count; i++) {
            if (list->at[i] != ends[!side])
                indices_push(list, list->at[i]);
        }
    }
}

struct graph graph_new(const struct study *study)
{
    struct graph graph = {study, allocate(study->count, sizeof *graph.neighbours)};
    for (size_t i = 0; i < study->structure.count && study->target == NO_VARIABLE; i++) {
        const struct restatement *restatement = &study->structure.at[i];
        const uint32_t ends[] = {study->variable_of[restatement->first],
                                 study->variable_of[restatement->second]};
        if ((restatement->relation == RELATION_FIXES || restatement->has_mark) && ends[0] != NO_VARIABLE &&
            ends[1] != NO_VARIABLE)
            graph_join(&graph, ends);
    }
    return graph;
}

void graph_free(struct graph *graph)
{
    for (uint32_t i = 0; i < graph->study->count; i++)
        free(graph->neighbours[i].at);
    free(graph->neighbours);
}

static bool fixes(const struct study *study, uint32_t one, uint32_t other)
{
    const struct variable *first = &study->variables[one];
    const struct variable *second = &study->variables[other];
    return !first->is_gap && !second->is_gap &&
           structure_fixes(&study->structure, first->source, second->source);
}

/* Given a variable that fixes an end, nothing is left of any pair. That explains a pair only if the variable
 * goes with the other end too. And what restates a target is no cause of anything. */
static bool may_explain(const struct graph *graph, uint32_t variable, const uint32_t *ends)
{
    const struct study *study = graph->study;
    const uint32_t source = study->variables[variable].source;
    if (study->target != NO_VARIABLE &&
        (fixes(study, variable, study->target) || fixes(study, study->target, variable)))
        return false;
    for (uint32_t side = 0; side < 2; side++) {
        const struct variable *end = &study->variables[ends[side]];
        if (end->is_gap ? study->structure.standings[source].block == end->source : variable == ends[side])
            return false;
        if (fixes(study, variable, ends[side]) && !fixes(study, variable, ends[!side]) &&
            !graph_joins(graph, variable, ends[!side]))
            return false;
    }
    return true;
}

/* Marks what can be reached from `start` without passing `barred`. */
static void reach(const struct graph *graph, uint32_t start, uint32_t barred, bool *is_reached)
{
    struct indices queue = {allocate(graph->study->count, sizeof *queue.at), 0};
    indices_push(&queue, start);
    is_reached[start] = is_reached[barred] = true;
    for (uint32_t i = 0; i < queue.count; i++) {
        const struct indices next = graph->neighbours[queue.at[i]];
        for (uint32_t j = 0; j < next.count; j++) {
            if (!is_reached[next.at[j]])
                indices_push(&queue, next.at[j]);
            is_reached[next.at[j]] = true;
        }
    }
    free(queue.at);
}

struct indices graph_between(const struct graph *graph, const uint32_t *ends)
{
    const struct indices *lists[] = {&graph->neighbours[ends[0]], &graph->neighbours[ends[1]]};
    const size_t count = graph->study->count;
    struct indices between = {allocate(lists[0]->count + lists[1]->count, sizeof *between.at), 0};
    bool *is_reached = allocate(2 * count, sizeof *is_reached); /* from the other end, for each side */
    reach(graph, ends[1], ends[0], is_reached);
    reach(graph, ends[0], ends[1], is_reached + count);
    for (uint32_t i = 0; i < lists[0]->count; i++) {
        if (graph_joins(graph, ends[1], lists[0]->at[i]) && may_explain(graph, lists[0]->at[i], ends))
            indices_push(&between, lists[0]->at[i]);
    }
    for (uint32_t i = 0; i < 2 * MAX(lists[0]->count, lists[1]->count); i++) {
        const uint32_t side = i % 2;
        const uint32_t variable = i / 2 < lists[side]->count ? lists[side]->at[i / 2] : NO_VARIABLE;
        if (variable != NO_VARIABLE &&
            (is_reached[side * count + variable] || graph->study->target != NO_VARIABLE) &&
            !graph_joins(graph, ends[!side], variable) && may_explain(graph, variable, ends))
            indices_push(&between, variable);
    }
    free(is_reached);
    return between;
}
