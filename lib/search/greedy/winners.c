#include "search/greedy/winners.h"

#include "base/memory.h"
#include "search/greedy/tuning.h"

struct winners winners_choose(struct trials *trials)
{
    const struct trial *gaining = trials->gaining;
    struct indices places = {allocate(trials->gaining_count, sizeof(uint32_t)), 0};
    const uint32_t most = 1 + trials->model->summary_count / ITEMSETS_PER_WINNER;
    for (uint32_t i = 0; i < trials->gaining_count && places.count < most; i++) {
        bool wins = gaining[i].value >= WINNING_SHARE * gaining[0].value;
        for (uint32_t j = 0; wins && j < places.count; j++)
            wins = !additions_overlap(gaining[i].addition, gaining[places.at[j]].addition);
        if (wins)
            indices_push(&places, i);
    }
    return (struct winners){trials, places, allocate(places.count, sizeof(enum fit_status))};
}

void winner_fit(struct winners *winners, size_t index)
{
    const struct model *model = winners->trials->model;
    struct addition *addition = winners->trials->gaining[winners->places.at[index]].addition;
    addition->work = 0; /* that of the trial is counted already */
    addition_tidy(addition, model);
    winners->statuses[index] = addition_fit(addition, model_nats_of(model, STEP_SLACK));
}

uint32_t winners_commit(struct winners *winners, struct model *model, uint64_t goal)
{
    struct trials *trials = winners->trials;
    const uint32_t before = model->summary_count;
    for (uint32_t i = 0; i < winners->places.count && model->summary_count < goal; i++) {
        const struct trial trial = trials->gaining[winners->places.at[i]];
        trials->work += trial.addition->work;
        if (!addition_is_current(trial.addition, model))
            continue;
        trials->pool->entries[trial.entry].verdict = TAKEN;
        if (winners->statuses[i] == FIT_CONVERGED)
            addition_commit(trial.addition, model);
    }
    free(winners->statuses);
    free(winners->places.at);
    return model->summary_count - before;
}
