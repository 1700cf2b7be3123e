#include "model/order/links.h"

#include "base/memory.h"

/* The node of each literal, term after term. */
static uint32_t *nodes_of_literals(const struct variables *variables, const struct links *links,
                                   const struct term *terms)
{
    uint32_t *node_of = reallocate(NULL, variables->count, sizeof *node_of); /* set only where it is read */
    for (uint32_t node = 0; node < links->node_count; node++)
        node_of[links->variables[node]] = node;
    uint32_t *nodes = allocate(links->term_starts[links->term_count], sizeof *nodes);
    for (uint32_t term = 0; term < links->term_count; term++) {
        const struct itemset itemset = terms[term].itemset;
        for (uint32_t i = 0; i < itemset.size; i++)
            nodes[links->term_starts[term] + i] =
                node_of[variables->of_item[literal_item(itemset.literals[i])]];
    }
    free(node_of);
    return nodes;
}

struct links links_new(const struct variables *variables, const uint32_t *listed, uint32_t listed_count,
                       const struct term *terms, uint32_t term_count)
{
    struct links links = {
        .node_count = listed_count,
        .variables = duplicate(listed, listed_count, sizeof *listed),
        .arities = allocate(listed_count, sizeof(uint32_t)),
        .condition_starts = allocate((size_t)listed_count + 2, sizeof(uint32_t)),
        .term_count = term_count,
        .term_starts = allocate((size_t)term_count + 1, sizeof(uint32_t)),
    };
    for (uint32_t term = 0; term < term_count; term++)
        links.term_starts[term + 1] = links.term_starts[term] + terms[term].itemset.size;
    const uint32_t literal_count = links.term_starts[term_count];
    links.term_nodes = nodes_of_literals(variables, &links, terms);

    /* The starts are shifted by one while filling, so that each ends up where the node before it ends. */
    uint32_t *next = links.condition_starts + 1;
    for (uint32_t i = 0; i < literal_count; i++)
        next[links.term_nodes[i] + 1]++;
    for (uint32_t node = 0; node < listed_count; node++) {
        links.arities[node] = variable_arity(variables, listed[node]);
        next[node + 1] += next[node];
    }
    links.conditions = allocate(literal_count, sizeof *links.conditions);
    for (uint32_t term = 0; term < term_count; term++) {
        for (uint32_t i = 0; i < terms[term].itemset.size; i++) {
            const uint32_t literal = terms[term].itemset.literals[i];
            links.conditions[next[links.term_nodes[links.term_starts[term] + i]]++] = (struct term_literal){
                term, variables->value_of_item[literal_item(literal)], literal_is_absent(literal)};
        }
    }
    return links;
}

void links_free(struct links *links)
{
    free(links->variables);
    free(links->arities);
    free(links->condition_starts);
    free(links->conditions);
    free(links->term_starts);
    free(links->term_nodes);
}
