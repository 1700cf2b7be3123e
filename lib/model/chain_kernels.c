#include "model/chain_kernels.h"

#include "base/vector.h"

/* With two edges, the likelier has the relative weight 1 and needs no exponential. */
static void normalise_pairs(const double *absent, const double *present, uint32_t width, double *logs,
                            double *chances)
{
    for (uint32_t state = 0; state < width; state += VECTOR_SIZE) {
        const vector first = vector_load(absent + state);
        const vector second = vector_load(present + state);
        const vector_bits first_wins = (vector_bits)(first > second);
        const vector top = vector_select(first_wins, first, second);
        const vector lesser = vector_exp(vector_select(first_wins, second, first) - top);
        const vector whole = 1.0 + lesser;
        const vector share = 1.0 / whole;
        vector_store(logs + state, top + vector_log(whole));
        vector_store(chances + state, vector_select(first_wins, share, lesser * share));
        vector_store(chances + padded(width) + state, vector_select(first_wins, lesser * share, share));
    }
}

static void normalise_many(const double *sums, uint32_t arity, uint32_t width, double *logs, double *chances)
{
    const size_t stride = padded(width);
    for (uint32_t state = 0; state < width; state += VECTOR_SIZE) {
        vector top = vector_load(sums + state);
        for (size_t value = 1; value < arity; value++)
            top = vector_max(top, vector_load(sums + value * width + state));
        vector whole = {0};
        for (size_t value = 0; value < arity; value++) {
            const vector relative = vector_exp(vector_load(sums + value * width + state) - top);
            vector_store(chances + value * stride + state, relative);
            whole += relative;
        }
        vector_store(logs + state, top + vector_log(whole));
        const vector share = 1.0 / whole;
        for (size_t value = 0; value < arity; value++)
            vector_store(chances + value * stride + state,
                         vector_load(chances + value * stride + state) * share);
    }
}

static void normalise(struct chain *chain, const struct level *level, double *logs, double *scratch)
{
    /* The level's chances first hold, for each edge, the log of the weight of all paths onward through it. */
    const struct trellis *trellis = chain->trellis;
    const size_t width = level->width;
    const uint32_t *next = trellis->next + level->first_edge;
    double *sums = chain->chances + level->first_edge;
    for (size_t value = 0; value < level->arity; value++) {
        const double weight = chain->weights[level->first_value + value];
        for (size_t edge = value * width; edge < (value + 1) * width; edge++)
            sums[edge] = weight + logs[next[edge]];
    }
    for (uint32_t i = level->first_mark; i < level[1].first_mark; i++) {
        const struct mark mark = trellis->marks[i];
        const double weight = mark.coefficient * chain->weights[mark.feature];
        for (const uint32_t *edge = trellis->marked + mark.first;
             edge < trellis->marked + mark.first + mark.count; edge++)
            sums[*edge] += weight;
    }

    if (level->arity == 2)
        normalise_pairs(sums, sums + width, level->width, logs, scratch);
    else
        normalise_many(sums, level->arity, level->width, logs, scratch);
    for (size_t value = 0; value < level->arity; value++)
        memcpy(sums + value * width, scratch + value * padded(width), width * sizeof *sums);
}

static void forward(const struct chain *chain, const struct level *level, const struct lanes *allowed,
                    const struct lanes *from, struct lanes *to)
{
    const uint32_t width = level->width;
    const uint32_t *next = chain->trellis->next + level->first_edge;
    const double *chances = chain->chances + level->first_edge;
    memset(to, 0, level[1].width * sizeof *to);
    for (uint32_t value = 0; value < level->arity; value++, next += width, chances += width) {
        const struct pack factor = pack_load(allowed[value].at);
        for (uint32_t state = 0; state < width; state++)
            pack_accumulate(to[next[state]].at,
                            pack_multiply(pack_scale(pack_load(from[state].at), chances[state]), factor));
    }
}

static struct lanes total(const struct lanes *states, uint32_t width)
{
    struct pack sum = {0};
    for (uint32_t state = 0; state < width; state++)
        sum = pack_add(sum, pack_load(states[state].at));
    struct lanes result;
    pack_store(result.at, sum);
    return result;
}

static void backward(const struct chain *chain, const struct level *level, const struct lanes *allowed,
                     const struct lanes *reached, const struct lanes *after, struct lanes *before,
                     struct lanes *masses)
{
    const uint32_t width = level->width;
    const uint32_t *next = chain->trellis->next + level->first_edge;
    const double *chances = chain->chances + level->first_edge;
    for (uint32_t value = 0; value < level->arity; value++, next += width, chances += width) {
        const struct pack factor = pack_load(allowed[value].at);
        struct pack mass = {0};
        for (uint32_t state = 0; state < width; state++) {
            const struct pack onward =
                pack_multiply(pack_scale(pack_load(after[next[state]].at), chances[state]), factor);
            pack_store(before[state].at, value == 0 ? onward : pack_add(onward, pack_load(before[state].at)));
            mass = pack_add(mass, pack_multiply(onward, pack_load(reached[state].at)));
        }
        pack_store(masses[value].at, mass);
    }
}

/* Adds half of each lane's own feature to the flows of the edges that have it. */
static void add_own_halves(const struct chain *chain, const struct level *level,
                           const struct product_pass *pass)
{
    const struct trellis *trellis = chain->trellis;
    const uint32_t width = level->width;
    const double *chances = chain->chances + level->first_edge;
    const double *reach = chain->reach + level->first_state;
    for (uint32_t value = 0; value < level->arity; value++) {
        const uint32_t lane = pass->row_of[level->first_value + value] - pass->first_row;
        for (uint32_t state = 0; lane < LANES && state < width; state++)
            pass->flows[value * width + state].at[lane] +=
                0.5 * reach[state] * chances[value * width + state];
    }
    for (uint32_t i = level->first_mark; i < level[1].first_mark; i++) {
        const struct mark mark = trellis->marks[i];
        const uint32_t lane = pass->row_of[mark.feature] - pass->first_row;
        for (uint32_t j = 0; lane < LANES && j < mark.count; j++) {
            const uint32_t edge = trellis->marked[mark.first + j];
            pass->flows[edge].at[lane] += 0.5 * mark.coefficient * reach[edge % width] * chances[edge];
        }
    }
}

static void add_products(const struct trellis *trellis, const struct level *level,
                         const struct product_pass *pass)
{
    for (uint32_t value = 0; value < level->arity; value++) {
        const uint32_t row = pass->row_of[level->first_value + value];
        if (row == NOT_WANTED)
            continue;
        struct pack sum = {0};
        for (uint32_t edge = value * level->width; edge < (value + 1) * level->width; edge++)
            sum = pack_add(sum, pack_load(pass->flows[edge].at));
        pack_accumulate(pass->products[row].at, sum);
    }
    for (uint32_t i = level->first_mark; i < level[1].first_mark; i++) {
        const struct mark mark = trellis->marks[i];
        const uint32_t row = pass->row_of[mark.feature];
        if (row == NOT_WANTED)
            continue;
        struct pack sum = {0};
        for (uint32_t j = 0; j < mark.count; j++)
            sum = pack_add(sum, pack_load(pass->flows[trellis->marked[mark.first + j]].at));
        pack_accumulate(pass->products[row].at, pack_scale(sum, mark.coefficient));
    }
}

static void multiply(const struct chain *chain, const struct level *level, const struct product_pass *pass,
                     const struct lanes *from, struct lanes *to)
{
    const uint32_t width = level->width;
    const uint32_t edge_count = width * level->arity;
    const uint32_t *next = chain->trellis->next + level->first_edge;
    const double *chances = chain->chances + level->first_edge;
    struct lanes *flows = pass->flows;
    for (uint32_t first = 0; first < edge_count; first += width) {
        for (uint32_t state = 0; state < width; state++)
            pack_store(flows[first + state].at,
                       pack_scale(pack_load(from[state].at), chances[first + state]));
    }
    add_own_halves(chain, level, pass);
    add_products(chain->trellis, level, pass);
    add_own_halves(chain, level, pass);
    memset(to, 0, level[1].width * sizeof *to);
    for (uint32_t edge = 0; edge < edge_count; edge++)
        pack_accumulate(to[next[edge]].at, pack_load(flows[edge].at));
}

const struct chain_kernels SIMD_NAME(chain_kernels) = {normalise, forward, total, backward, multiply};
