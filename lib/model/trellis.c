#include "model/trellis.h"

#include "base/memory.h"

enum {
    BYTES_PER_EDGE = 28,  /* its target, two probabilities and a mark or two */
    BYTES_PER_STATE = 80, /* its probability, and that in each lane of a clamped pass */
};

struct builder {
    struct trellis trellis;
    struct frontier *frontier;
    size_t next_capacity, mark_capacity, marked_capacity;
    uint32_t mark_count, marked_count;
};

static uint32_t size_cap(const struct size_bins *bins)
{
    return bins->count > 0 ? bins->starts[bins->count - 1] : 0;
}

bool trellis_fits(const struct order *order, const struct size_bins *bins)
{
    double bytes = 0;
    for (uint32_t level = 0; level < order->links->node_count; level++) {
        const double states = (double)order->widths[level] * (MIN(level, size_cap(bins)) + 1);
        bytes +=
            states * (BYTES_PER_STATE + (double)BYTES_PER_EDGE * order->links->arities[order->nodes[level]]);
    }
    return bytes <= MEMORY_LIMIT;
}

/* Returns where the next mark may list up to `most` edges. */
static uint32_t *begin_mark(struct builder *builder, uint32_t most)
{
    RESERVE(builder->trellis.marked, builder->marked_capacity, (size_t)builder->marked_count + most);
    return builder->trellis.marked + builder->marked_count;
}

static void end_mark(struct builder *builder, uint32_t feature, double coefficient, uint32_t count)
{
    RESERVE(builder->trellis.marks, builder->mark_capacity, (size_t)builder->mark_count + 1);
    builder->trellis.marks[builder->mark_count++] =
        (struct mark){feature, builder->marked_count, count, coefficient};
    builder->marked_count += count;
}

static void mark_terms(struct builder *builder, const struct term *terms, uint32_t first_feature,
                       uint32_t edge_count)
{
    uint32_t finished_count = 0;
    const uint32_t *finished = frontier_finished(builder->frontier, &finished_count);
    for (uint32_t i = 0; i < finished_count; i++) {
        const struct term *term = &terms[finished[i]];
        const uint32_t count =
            frontier_holding_edges(builder->frontier, finished[i], begin_mark(builder, edge_count));
        end_mark(builder, first_feature + term->feature, term->coefficient, count);
    }
}

static void mark_sizes(struct builder *builder, const struct size_bins *bins, uint32_t first_feature,
                       uint32_t edge_count)
{
    for (uint32_t bin = 0; bin < bins->count; bin++) {
        const uint32_t end = bin + 1 < bins->count ? bins->starts[bin + 1] : UINT32_MAX;
        uint32_t *edges = begin_mark(builder, edge_count);
        uint32_t count = 0;
        for (uint32_t edge = 0; edge < edge_count; edge++) {
            const uint32_t size = frontier_size_after(builder->frontier, edge);
            if (size >= bins->starts[bin] && size < end)
                edges[count++] = edge;
        }
        end_mark(builder, first_feature + bin, 1, count);
    }
}

struct trellis trellis_build(const struct order *order, const struct term *terms, uint32_t constraint_count,
                             const struct size_bins *bins)
{
    const struct links *links = order->links;
    struct builder builder = {.frontier = frontier_new(links, size_cap(bins))};
    for (uint32_t term = 0; term < links->term_count; term++)
        frontier_follow(builder.frontier, term);

    struct trellis *trellis = &builder.trellis;
    trellis->level_count = links->node_count;
    trellis->levels = allocate((size_t)links->node_count + 1, sizeof *trellis->levels);
    uint32_t value_count = 0;
    size_t edges_without_sizes = 0;
    for (uint32_t i = 0; i < links->node_count; i++) {
        value_count += links->arities[order->nodes[i]];
        edges_without_sizes += (size_t)links->arities[order->nodes[i]] * order->widths[i];
    }
    RESERVE(trellis->next, builder.next_capacity, edges_without_sizes);
    begin_mark(&builder, 0);

    struct level level = {.width = 1};
    for (uint32_t i = 0; i < links->node_count; i++) {
        const uint32_t node = order->nodes[i];
        level.variable = links->variables[node];
        level.arity = links->arities[node];
        level.lump = lump_copy(links->lumps[node]);
        trellis->levels[i] = level;
        const uint32_t edge_count = level.arity * level.width;
        trellis->most_states = MAX(trellis->most_states, level.width);
        trellis->most_edges = MAX(trellis->most_edges, edge_count);

        RESERVE(trellis->next, builder.next_capacity, (size_t)level.first_edge + edge_count);
        uint32_t next_width = frontier_peek(builder.frontier, node, trellis->next + level.first_edge);
        mark_terms(&builder, terms, value_count, edge_count);
        if (i + 1 == links->node_count) {
            mark_sizes(&builder, bins, value_count + constraint_count, edge_count);
            for (uint32_t edge = 0; edge < edge_count; edge++)
                trellis->next[level.first_edge + edge] = 0;
            next_width = 1;
        }
        frontier_advance(builder.frontier);
        level = (struct level){.width = next_width,
                               .first_state = level.first_state + level.width,
                               .first_edge = level.first_edge + edge_count,
                               .first_mark = builder.mark_count,
                               .first_value = level.first_value + level.arity};
    }
    trellis->levels[links->node_count] = level;
    trellis->feature_count = value_count + constraint_count + bins->count;
    trellis->state_count = level.first_state + 1;
    trellis->edge_count = level.first_edge;
    frontier_free(builder.frontier);
    return builder.trellis;
}

void trellis_free(struct trellis *trellis)
{
    for (uint32_t i = 0; i < trellis->level_count; i++)
        free(trellis->levels[i].lump);
    free(trellis->levels);
    free(trellis->next);
    free(trellis->marks);
    free(trellis->marked);
}
