#include "model/order/order_search.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/order/anneal.h"
#include "model/order/components.h"
#include "model/order/layout.h"
#include "model/trellis.h"

#include <math.h>
#include <string.h>

#define WORK_LIMIT UINT64_C(4000000000) /* counted nanoseconds for one part */

enum {
    NARROW_ENOUGH = 4,      /* sifting cannot gain much */
    WORTH_ANNEALING = 256,  /* an order that is wider is not left to sifting alone */
    WORTH_INSISTING = 1024, /* only one that is wider still gets another attempt after one in vain */
    FIRST_MOST_SIFTED = 1 << 13,
    DIRECTIONS = 2,
    MOST_ATTEMPTS = 5,
    GUESS_WIDTH_MOST = 1 << 16,
};

/* The best order so far of one part. */
struct order_search {
    struct layout *layout;
    const struct size_bins *bins;
    uint32_t *best;
    double best_cost;
    uint32_t best_width;
};

/* Visits the nodes that share a term with `start`, then theirs. Writes them to `visited`, and the node from
 * which each was found to `parents`. */
static void walk_outward(const struct links *links, uint32_t start, uint32_t *visited, uint32_t *parents)
{
    bool *term_done = allocate(links->term_count, sizeof *term_done);
    memset(parents, 0xff, links->node_count * sizeof *parents);
    uint32_t count = 1;
    visited[0] = parents[start] = start;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t node = visited[i];
        for (uint32_t c = links->condition_starts[node]; c < links->condition_starts[node + 1]; c++) {
            const uint32_t term = links->conditions[c].term;
            for (uint32_t t = links->term_starts[term]; !term_done[term] && t < links->term_starts[term + 1];
                 t++) {
                if (parents[links->term_nodes[t]] == UINT32_MAX) {
                    parents[links->term_nodes[t]] = node;
                    visited[count++] = links->term_nodes[t];
                }
            }
            term_done[term] = true;
        }
    }
    free(term_done);
}

/* Rewrites the result of walk_outward branch by branch, small branches first: the order that suits a tree. */
static void walk_by_branch(uint32_t node_count, uint32_t *visited, const uint32_t *parents)
{
    uint32_t *sizes = allocate(node_count, 3 * sizeof *sizes);
    uint32_t *offsets = sizes + node_count; /* from the parent's place */
    uint32_t *used = offsets + node_count;  /* places after a node that its branches have taken */
    for (uint32_t i = node_count; i-- > 0;) {
        sizes[visited[i]]++;
        sizes[parents[visited[i]]] += i > 0 ? sizes[visited[i]] : 0;
    }
    const struct indices by_size = indices_below(node_count);
    indices_sort_by(by_size, sizes);
    for (uint32_t i = 0; i + 1 < node_count; i++) { /* the root is last */
        const uint32_t node = by_size.at[i];
        offsets[node] = 1 + used[parents[node]];
        used[parents[node]] += sizes[node];
    }
    for (uint32_t i = 1; i < node_count; i++)
        offsets[visited[i]] += offsets[parents[visited[i]]];
    for (uint32_t node = 0; node < node_count; node++)
        visited[offsets[node]] = node;
    free(by_size.at);
    free(sizes);
}

/* Keeps the layout's measured order if it is the best so far. */
static void consider(struct order_search *search)
{
    const struct order *order = &search->layout->order;
    if (order_cost(order) < search->best_cost && trellis_fits(order, search->bins)) {
        search->best_cost = order_cost(order);
        search->best_width = order_width(order);
        memcpy(search->best, order->nodes, order->links->node_count * sizeof *search->best);
    }
}

static void guess(struct order_search *search, const uint32_t *nodes)
{
    order_arrange(&search->layout->order, nodes);
    if (layout_measure(search->layout, MIN(search->best_width * 2, GUESS_WIDTH_MOST)))
        consider(search);
}

static void guess_by_walks(struct order_search *search)
{
    const struct links *links = &search->layout->links;
    uint32_t *visited = allocate(links->node_count, 2 * sizeof *visited);
    uint32_t *parents = visited + links->node_count;
    walk_outward(links, 0, visited, parents);
    walk_outward(links, visited[links->node_count - 1], visited, parents); /* from a far end */
    guess(search, visited);
    walk_by_branch(links->node_count, visited, parents);
    guess(search, visited);
    free(visited);
}

/* Sifts every node until a round gains little, or the work is spent. */
static void sift_all(struct order *order)
{
    for (double before = INFINITY; order_cost(order) < 0.99 * before;) {
        before = order_cost(order);
        for (uint32_t node = 0;
             node < order->links->node_count && order->work < WORK_LIMIT && !halt_is_overdue(); node++)
            order_sift(order, node);
    }
}

/* The most terms that fit in the order as it is, given that not all do. More terms are never narrower. */
static uint32_t count_fitting(struct order_search *search)
{
    uint32_t fitting = 0;
    struct order *order = &search->layout->order;
    for (uint32_t too_many = order->links->term_count; fitting + 1 < too_many;) {
        order->term_count = fitting + (too_many - fitting) / 2;
        if (layout_measure(search->layout, WIDTH_LIMIT) && trellis_fits(order, search->bins))
            fitting = order->term_count;
        else
            too_many = order->term_count;
    }
    return fitting;
}

static void sift_best(struct order_search *search)
{
    order_arrange(&search->layout->order, search->best);
    layout_measure(search->layout, WIDTH_LIMIT);
    sift_all(&search->layout->order);
    consider(search);
}

/* Annealing keeps the direction of the order that it starts from, so both are tried. */
struct attempt {
    struct order orders[DIRECTIONS];
    bool is_measured[DIRECTIONS];
    const uint32_t *start;
    uint32_t number;
    uint32_t most_sifted; /* width */
};

static void anneal_one_way(void *context, size_t backward, uint32_t thread)
{
    (void)thread;
    struct attempt *attempt = context;
    struct order *order = &attempt->orders[backward];
    const uint32_t count = order->links->node_count;
    for (uint32_t level = 0; level < count; level++)
        order->nodes[level] = attempt->start[backward ? count - 1 - level : level];
    order_arrange(order, order->nodes);
    order_anneal(order, WORK_LIMIT / 4, attempt->number);
    attempt->is_measured[backward] = order_measure(order, 0, count - 1, attempt->most_sifted);
    if (attempt->is_measured[backward])
        sift_all(order);
}

/* Each attempt starts from the best order so far. Sifting takes time in proportion to the width, so only the
 * later ones sift what is very wide. */
static void anneal_repeatedly(struct order_search *search)
{
    const struct links *links = &search->layout->links;
    struct attempt attempt = {.orders = {order_new(links), order_new(links)},
                              .most_sifted = FIRST_MOST_SIFTED};
    for (; attempt.number < MOST_ATTEMPTS && search->best_width > WORTH_ANNEALING &&
           attempt.orders[0].work < WORK_LIMIT / 2;
         attempt.number++, attempt.most_sifted *= 2) {
        attempt.start =
            isinf(search->best_cost) || attempt.number == 0 ? search->layout->order.nodes : search->best;
        const double before = search->best_cost;
        parallel_for(DIRECTIONS, anneal_one_way, &attempt);
        for (size_t i = 0; i < DIRECTIONS; i++) {
            if (attempt.is_measured[i])
                guess(search, attempt.orders[i].nodes);
        }
        if (isinf(search->best_cost))
            order_arrange(&search->layout->order, attempt.orders[0].nodes);
        if (search->best_cost == before && search->best_width <= WORTH_INSISTING)
            break;
    }
    order_free(&attempt.orders[0]);
    order_free(&attempt.orders[1]);
}

/* Leaves the best order in search->best, and returns the number of terms that fit. */
static uint32_t search_part(struct order_search *search)
{
    struct order *order = &search->layout->order;
    guess(search, search->best);
    if (search->best_width > NARROW_ENOUGH)
        guess_by_walks(search);
    anneal_repeatedly(search);
    if (search->best_width > NARROW_ENOUGH && !isinf(search->best_cost))
        sift_best(search);
    if (isinf(search->best_cost) && layout_measure(search->layout, WIDTH_LIMIT))
        consider(search);
    return isinf(search->best_cost) ? count_fitting(search) : order->term_count;
}

struct searches {
    const struct background *background;
    const struct constraint *constraints;
    struct components components;
    uint32_t *culprits; /* by component; UINT32_MAX if it fits */
};

/* Reorders the variables of a component. */
static void search_component(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct searches *job = context;
    const struct component component = job->components.at[index];
    struct layout *layout =
        layout_new(job->background, component.variables, job->constraints, component.members, NULL, 0);
    struct order_search search = {layout, &job->background->bins, indices_below(component.variables.count).at,
                                  INFINITY, WIDTH_LIMIT};
    const uint32_t fitting = search_part(&search);
    job->culprits[index] = fitting < layout->links.term_count
                               ? component.members.at[layout->terms[fitting].feature]
                               : UINT32_MAX;
    for (uint32_t level = 0; level < component.variables.count; level++)
        component.variables.at[level] = layout->links.variables[search.best[level]];
    free(search.best);
    layout_free(layout);
}

/* Where row sizes are counted, the first levels have the fewest states, so unlinked variables go last. */
static void list_linked_first(const struct components *components, struct indices order)
{
    bool *is_linked = allocate(order.count, sizeof *is_linked);
    for (uint32_t i = 0; i < components->count; i++) {
        for (uint32_t j = 0; j < components->at[i].variables.count; j++)
            is_linked[components->at[i].variables.at[j]] = true;
    }
    const struct indices all = components_order(components->at, components->count, order.count);
    order.count = 0;
    for (int wanted = 1; wanted >= 0; wanted--) {
        for (uint32_t i = 0; i < all.count; i++) {
            if (is_linked[all.at[i]] == wanted)
                indices_push(&order, all.at[i]);
        }
    }
    free(all.at);
    free(is_linked);
}

bool search_order(const struct background *background, const struct constraint *constraints, uint32_t count,
                  struct indices order, uint32_t *culprit)
{
    const struct indices members = indices_below(count);
    struct searches job = {background, constraints, components_of(background, order, constraints, members),
                           allocate(count, sizeof(uint32_t))};
    parallel_for(job.components.count, search_component, &job);
    *culprit = UINT32_MAX;
    for (uint32_t i = 0; i < job.components.count; i++)
        *culprit = MIN(*culprit, job.culprits[i]);
    list_linked_first(&job.components, order);
    components_free(&job.components);
    free(job.culprits);
    free(members.at);
    return *culprit == UINT32_MAX;
}
