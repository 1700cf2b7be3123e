#include "model/removal.h"

#include "base/memory.h"
#include "model/fit/curvature.h"
#include "model/group.h"

#include <math.h>
#include <string.h>

enum { LOSS_BLOCK_SIZE = 512 };

struct removal removal_try(const struct model *model, uint32_t number, double slack)
{
    const struct distribution *distribution = model->distribution;
    const struct itemset itemset = distribution->constraints[number].itemset;
    const size_t feature_count = distribution_part_of(distribution, number)->trellis.feature_count;

    /* A view of the part, with a chain and targets of its own. */
    struct part without = *distribution_part_of(distribution, number);
    const double *weights = without.chain.weights;
    without.chain = chain_new(&without.trellis);
    without.targets = duplicate(without.targets, feature_count, sizeof(double));
    memcpy(without.chain.weights, weights, feature_count * sizeof *weights);
    const struct constraint **members = allocate(without.members.count, sizeof(const struct constraint *));
    for (uint32_t member = 0; member < without.members.count; member++) {
        members[member] = &distribution->constraints[without.members.at[member]];
        if (without.members.at[member] == number) {
            without.chain.weights[part_member_feature(&without, member)] = 0;
            without.targets[part_member_feature(&without, member)] = NAN;
        }
    }

    const double before = without.entropy;
    const double cost = model_itemset_cost(model, itemset.size);
    const uint64_t work = part_fit_near(&without, &distribution->background.variables, members, itemset,
                                        slack, before + model_nats_of(model, cost));
    const struct removal removal = {number, duplicate(without.chain.weights, feature_count, sizeof(double)),
                                    cost - model_bits_of(model, without.entropy - before), work};
    free(members);
    free(without.targets);
    chain_free(&without.chain);
    return removal;
}

/* The parts that the constraints are members of, each once. free(result.at). */
static struct parts parts_of(const struct distribution *distribution, struct indices numbers)
{
    struct parts parts = {allocate(numbers.count, sizeof(struct part *)), 0};
    for (uint32_t i = 0; i < numbers.count; i++) {
        parts.at[parts.count] = distribution_part_of(distribution, numbers.at[i]);
        parts.count += part_key(parts.at[parts.count]) == numbers.at[i];
    }
    return parts;
}

uint64_t removal_commit(const struct removal *removal, struct model *model, double slack)
{
    struct distribution *distribution = model->distribution;
    struct part *part = distribution_part_of(distribution, removal->number);
    memcpy(part->chain.weights, removal->weights, part->trellis.feature_count * sizeof(double));
    groups_publish(distribution, (struct parts){&part, 1});

    const struct indices listed = part_variables(part);
    struct indices members = {allocate(part->members.count, sizeof(uint32_t)), 0};
    for (uint32_t member = 0; member < part->members.count; member++) {
        if (part->members.at[member] != removal->number)
            indices_push(&members, part->members.at[member]);
    }
    groups_assemble(distribution, (struct parts){&part, 1}, listed, members); /* no larger than it was */
    const struct parts pieces = parts_of(distribution, members);
    uint64_t work = 0;
    for (uint32_t i = 0; i < pieces.count; i++)
        work += part_fit(pieces.at[i], slack).work;
    groups_publish(distribution, pieces);
    groups_store(distribution, listed);
    distribution_delete(distribution, removal->number);
    model_refresh(model);
    free(pieces.at);
    free(listed.at);
    free(members.at);
    return work;
}

uint64_t estimate_losses(const struct model *model, uint32_t number, double *losses)
{
    const struct part *part = distribution_part_of(model->distribution, number);
    const struct indices features = part_free_features(part);
    struct curvature curvature = curvature_new(features.count, LOSS_BLOCK_SIZE);
    curvature_measure(&curvature, &part->chain, features.at, NULL);
    memset(losses, 0, part->members.count * sizeof *losses);
    for (uint32_t i = 0; i < features.count; i++) {
        const uint32_t member = features.at[i] - part_member_feature(part, 0);
        if (member < part->members.count)
            losses[member] =
                pow(part->chain.weights[features.at[i]], 2) * curvature_own_variance(&curvature, i) / 2;
    }
    const uint64_t work = 2 * curvature_measure_work(&curvature, &part->trellis);
    curvature_free(&curvature);
    free(features.at);
    return work;
}
