#include "search/greedy/winners.h"

#include "base/memory.h"
#include "base/threads.h"
#include "search/greedy/tuning.h"

struct winners {
    const struct trials *trials;
    struct indices places;     /* among the gaining trials */
    enum fit_status *statuses; /* by winner */
    void (*meanwhile)(void *);
    void *context;
};

static struct indices choose(const struct trials *trials)
{
    const struct trial *gaining = trials->gaining;
    struct indices places = {allocate(trials->gaining_count, sizeof(uint32_t)), 0};
    const uint32_t count = trials->model->summary_count;
    const uint32_t most = 1 + count / (count > LONG_SUMMARY ? ITEMSETS_PER_LATE_WINNER : ITEMSETS_PER_WINNER);
    for (uint32_t i = 0; i < trials->gaining_count && places.count < most; i++) {
        bool wins = gaining[i].value >= WINNING_SHARE * gaining[0].value;
        for (uint32_t j = 0; wins && j < places.count; j++)
            wins = !additions_overlap(gaining[i].addition, gaining[places.at[j]].addition);
        if (wins)
            indices_push(&places, i);
    }
    return places;
}

static void fit_winner(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct winners *winners = context;
    if (index == winners->places.count) {
        winners->meanwhile(winners->context);
        return;
    }
    const struct model *model = winners->trials->model;
    struct addition *addition = winners->trials->gaining[winners->places.at[index]].addition;
    addition->work = 0; /* that of the trial is counted already */
    addition_tidy(addition, model);
    winners->statuses[index] = addition_fit(addition, model_nats_of(model, STEP_SLACK));
}

uint32_t winners_add(struct trials *trials, struct model *model, uint64_t goal, void (*meanwhile)(void *),
                     void *context)
{
    struct winners winners = {trials, choose(trials),
                              allocate(trials->gaining_count, sizeof(enum fit_status)), meanwhile, context};
    parallel_for(winners.places.count + (meanwhile != NULL), fit_winner, &winners);
    const uint32_t before = model->summary_count;
    for (uint32_t i = 0; i < winners.places.count && model->summary_count < goal; i++) {
        const struct trial trial = trials->gaining[winners.places.at[i]];
        trials->work += trial.addition->work;
        if (!addition_is_current(trial.addition, model)) /* an earlier winner has got in its way */
            continue;
        trials->pool->entries[trial.entry].verdict = TAKEN;
        if (winners.statuses[i] == FIT_CONVERGED)
            addition_commit(trial.addition, model);
    }
    free(winners.statuses);
    free(winners.places.at);
    return model->summary_count - before;
}
