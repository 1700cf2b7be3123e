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

/* Lumps the values that the node's conditions do not name, and turns those that they name into choices. */
static void lump_node(struct links *links, const struct background *background, uint32_t node)
{
    struct term_literal *first = links->conditions + links->condition_starts[node];
    const struct indices named =
        indices_below(links->condition_starts[node + 1] - links->condition_starts[node]);
    for (uint32_t i = 0; i < named.count; i++)
        named.at[i] = first[i].value;
    const struct lump *lump = links->lumps[node] = lump_new(background, links->variables[node], named);
    links->arities[node] = lump != NULL ? lump->choice_count : links->arities[node];
    for (uint32_t i = 0; i < named.count; i++)
        first[i].value = lump_route(lump, first[i].value).choice;
    free(named.at);
}

struct links links_new(const struct background *background, struct indices listed, const struct term *terms,
                       uint32_t term_count)
{
    const struct variables *variables = &background->variables;
    struct links links = {
        .node_count = listed.count,
        .variables = duplicate(listed.at, listed.count, sizeof *listed.at),
        .arities = allocate(listed.count, sizeof(uint32_t)),
        .lumps = allocate(listed.count, sizeof(struct lump *)),
        .condition_starts = allocate((size_t)listed.count + 2, sizeof(uint32_t)),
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
    for (uint32_t node = 0; node < listed.count; node++) {
        links.arities[node] = variable_arity(variables, listed.at[node]);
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
    for (uint32_t node = 0; node < listed.count; node++) {
        if (links.arities[node] > 2 && !background->separates[listed.at[node]])
            lump_node(&links, background, node);
    }
    return links;
}

void links_free(struct links *links)
{
    for (uint32_t node = 0; node < links->node_count; node++)
        free(links->lumps[node]);
    free(links->lumps);
    free(links->variables);
    free(links->arities);
    free(links->condition_starts);
    free(links->conditions);
    free(links->term_starts);
    free(links->term_nodes);
}
