#include "model/addition.h"

#include "base/memory.h"
#include "model/group.h"
#include "model/merge/merge.h"
#include "model/query/estimate.h"

#include <math.h>
#include <string.h>

enum {
    /* Variables of the new constraint that are moved; more give narrower orders, and cost time. */
    SIFTED_TO_FIT = 3,
    SIFTED_TO_TIDY = 8,
    SIFTED_IN_TURN = 4, /* and of all variables: parts that were joined stand where they happened to */
    REPAIRABLE = 2,     /* an order this many times too wide is worth sifting */
    BUILD_NANOSECONDS_PER_EDGE = 6,
};

/* Sifts `most` variables of the newest term, from its ends inward, until the order is `enough` wide. */
static bool sift_newest(struct order *order, uint32_t most, uint32_t enough)
{
    const struct indices nodes = order_term_nodes(order, order->links->term_count - 1);
    bool moved = false;
    for (uint32_t i = 0; i < MIN(nodes.count, most) && order_width(order) > enough; i++)
        moved = order_sift(order, nodes.at[i % 2 == 0 ? i / 2 : nodes.count - 1 - i / 2]) || moved;
    free(nodes.at);
    return moved;
}

static bool find_order(struct merger merger, uint32_t width_limit, bool may_move)
{
    struct layout *layout = merger.layout;
    layout->order.limit = width_limit;
    if (!order_measure(&layout->order, merger.unmeasured.first, merger.unmeasured.last,
                       may_move ? MIN(width_limit * REPAIRABLE, WIDTH_LIMIT) : width_limit))
        return false;
    sift_newest(&layout->order, SIFTED_TO_FIT, width_limit);
    return order_width(&layout->order) <= width_limit;
}

static void count_replaced(struct addition *addition)
{
    addition->old_states = addition->part->trellis.level_count;
    addition->old_entropy = addition->part->lone_entropy;
    for (uint32_t i = 0; i < addition->replaced.count; i++) {
        const struct part *part = addition->replaced.at[i];
        addition->old_states += part->states - part->trellis.level_count;
        addition->old_entropy -= part_information(part);
    }
}

static void take_work(struct addition *addition)
{
    addition->work += addition->layout->order.work;
    addition->layout->order.work = 0;
}

static struct part *build_part(struct addition *addition, const struct background *background)
{
    struct part *part = part_new(addition->layout, background);
    addition->work += (uint64_t)part->trellis.edge_count * BUILD_NANOSECONDS_PER_EDGE;
    return part;
}

struct addition *addition_new(const struct model *model, const struct constraint *constraint,
                              uint32_t width_limit)
{
    const struct distribution *distribution = model->distribution;
    const uint32_t *ranks = model->ranks;
    const double log_expected = estimate_log(model, constraint->itemset);
    struct addition *addition = allocate(1, sizeof *addition);
    addition->constraint = *constraint;
    addition->constraint.expected = exp(log_expected);
    addition->constraint.weight = constraint_first_weight(constraint, log_expected);
    const struct merger merger = merge_parts(distribution, &addition->constraint, ranks);
    addition->layout = merger.layout;
    addition->replaced = merger.joined;
    addition->version = distribution->version;
    if (find_order(merger, width_limit, ranks == NULL) &&
        trellis_fits(&addition->layout->order, &distribution->background.bins)) {
        addition->part = build_part(addition, &distribution->background);
        part_inherit(addition->part, addition->replaced, &distribution->background);
        count_replaced(addition);
    }
    take_work(addition);
    return addition;
}

void addition_free(struct addition *addition)
{
    if (addition == NULL)
        return;
    part_free(addition->part);
    layout_free(addition->layout);
    free(addition->replaced.at);
    free(addition);
}

double addition_added_states(const struct addition *addition)
{
    return (double)addition->part->states - (double)addition->old_states;
}

void addition_fit_near(struct addition *addition, const struct model *model, double slack)
{
    const struct itemset itemset = addition->constraint.itemset;
    const double bar = addition->old_entropy - model_nats_of(model, model_itemset_cost(model, itemset.size));
    addition->work += part_fit_near(addition->part, &model->distribution->background.variables,
                                    addition->layout->constraints, itemset, slack, bar);
}

void addition_tidy(struct addition *addition, const struct model *model)
{
    const struct distribution *distribution = model->distribution;
    struct order *order = &addition->layout->order;
    bool moved = sift_newest(order, SIFTED_TO_TIDY, 0);
    const uint32_t turn = addition->layout->members.count * SIFTED_IN_TURN;
    for (uint32_t i = 0; i < MIN(SIFTED_IN_TURN, order->links->node_count); i++)
        moved = order_sift(order, (turn + i) % order->links->node_count) || moved;
    if (moved && order_width(order) <= order->limit && trellis_fits(order, &distribution->background.bins)) {
        struct part *tidy = build_part(addition, &distribution->background);
        memcpy(tidy->chain.weights, addition->part->chain.weights,
               tidy->trellis.feature_count * sizeof(double));
        part_inherit(tidy, (struct parts){&addition->part, 1}, &distribution->background);
        part_free(addition->part);
        addition->part = tidy;
    }
    take_work(addition);
}

enum fit_status addition_fit(struct addition *addition, double slack)
{
    const struct fit_result result = part_fit(addition->part, slack);
    addition->work += result.work;
    return result.status;
}

double addition_gain(const struct addition *addition, const struct model *model)
{
    return model_bits_of(model, addition->old_entropy - addition->part->entropy) -
           model_itemset_cost(model, addition->constraint.itemset.size);
}

bool additions_overlap(const struct addition *one, const struct addition *other)
{
    for (uint32_t i = 0; i < one->replaced.count; i++) {
        for (uint32_t j = 0; j < other->replaced.count; j++) {
            if (one->replaced.at[i] == other->replaced.at[j])
                return true;
        }
    }
    return false;
}

bool addition_is_current(const struct addition *addition, const struct model *model)
{
    return merge_version(model->distribution, &addition->constraint) <= addition->version;
}

void addition_commit(struct addition *addition, struct model *model)
{
    addition->constraint.gain = addition_gain(addition, model);
    addition->part->members.at[addition->part->members.count - 1] = model->distribution->constraint_count;
    model_append(model, &addition->constraint, false);
    groups_install(model->distribution, addition->part, addition->replaced);
    addition->part = NULL;
}
