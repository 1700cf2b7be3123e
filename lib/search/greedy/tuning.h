/* The constants of the default search, each with what it trades. Changing one changes which itemsets are
 * found. Work is in counted nanoseconds. */
#ifndef MTV_SEARCH_GREEDY_TUNING_H
#define MTV_SEARCH_GREEDY_TUNING_H

/* Steps. Higher figures give a better summary and take longer, unless a line says otherwise. */
enum {
    FRESH_STEPS = 24,        /* the first itemsets, which people read, each get a search from scratch */
    FRESH_WORK = 150000000,  /* as long as the run has done less than this */
    PATIENCE_PER_EFFORT = 4, /* trials that may fail in a row */
    PATIENCE_DIVISOR = 2, /* or for as long as the last look took, divided by this: quicker to look again */
    MOST_EXTRA_IN_VAIN = 32,    /* more trials at once while all fail: busier threads, and more in vain */
    ITEMSETS_PER_YIELD = 100,   /* a look was in vain if it brought at most one itemset for so many */
    ITEMSETS_PER_WINNER = 64,   /* a step may add one itemset more for each so many */
    LAST_LOOK_FACTOR = 4,       /* of the effort, before the search ends */
    LAST_LOOK_WORK = 250000000, /* per effort, and half in a wide beam; a longer run ends without */
    LONG_SUMMARY = 256, /* beyond it a step makes half as many trials: their order matters little by then */
    ITEMSETS_PER_LATE_WINNER = 16, /* and it adds more itemsets: one more for each so many */
    TRIALS_PER_SUGGESTION = 3,
    EXPLORING_PAUSE = 2, /* steps do this many times its work before it is due again: quicker, staler */
    PRUNING_PAUSE = 16,  /* the same for pruning */
};
#define STALE_SHARE 0.4   /* the pool is renewed when its best falls to this share of what it was */
#define WINNING_SHARE 0.5 /* of the best value in a step, which the others that it adds must have */
#define LEAST_VALUE 1e-3  /* bits; a smaller gain may be an error of the fits */
#define STEP_SLACK 0.002  /* bits that the fit of a step may leave ungained: quicker, less exact */
#define TRIAL_SLACK 2.0   /* the same for a trial */

/* The beam. Higher figures miss fewer itemsets and take longer, unless a line says otherwise. */
enum {
    WORK_PER_EFFORT = 50000000, /* for the roots, and again for the levels */
    CANDIDATES_PER_EFFORT = 8,  /* in a level */
    CHILDREN_PER_EFFORT = 2,    /* kept of one candidate, by each ranking */
    LIST_BEAM_FACTOR = 16,      /* a list is entered by prefixes alone, which takes a far wider beam */
    MOST_IDLE_LEVELS = 2,       /* in a row, in which the best estimate does not rise; 1 in a wide beam */
    MOST_PER_WANTED = 8,        /* children that a shortlist looks at */
    WIDTH_DOUBT = 2,            /* states by which the estimate for joining narrow parts can be too high */
    ROOTS_PER_CANDIDATE = 64, /* very many roots widen the beam to match their cost; higher widens it less */
    ROOTS_AT_ONCE = 256,      /* higher keeps threads busier, and overshoots the work by more */
    MOST_UNSCREENED = 128,    /* extensions of one itemset; of more, the dull ones are not judged */
    NOTABLE_PER_KEPT = 24,    /* the most that are judged then, for each child that is kept */
    USES_PER_COUNT = 4,       /* of those, before all are counted again: quicker, staler */
    SEEDS_PER_NEWEST = 4,     /* one seed in so many is among the newest itemsets; the others take turns */
    WIDENING_PER_SEED = 4,    /* places of a widened beam for each seed; higher is quicker */
};
#define DULL_SHARE 0.6       /* of its cost, below which an item's saving is dull; higher is quicker */
#define PROMISING_LOSS 0.75  /* item costs that a candidate may seem to lose, and still widen the beam */
#define EXPECTED_ENOUGH 0.99 /* an item that is this likely already is left out of a closure */

/* Merits. The 2x2 table sees X and y alone. Where other itemsets explain most of their common rows, the rest
 * surprises far more than it shows, by up to a few nats for each row that the estimate is off. Higher figures
 * find more such itemsets, and spend more trials on frequent ones that gain little. */
#define NATS_PER_ROW 4.0
#define MOST_BOOST 4.0

/* Discounts. Wide models and long itemsets leave less room for later itemsets. Higher charges lower the gain
 * of each step, and let the summary grow for longer. */
#define WIDTH_CHARGE 0.35  /* per width limit's worth of added states */
#define LENGTH_CHARGE 0.25 /* per item beyond two, under a square root */
enum {
    UNCHARGED_ITEMSETS = 5, /* the first are chosen by their gain alone */
    CHARGED_IN_FULL = 40,   /* the charges rise until there are so many */
};

/* Trials. A candidate is tried only if it would win by being this many times better than its merit, or than
 * its last trial. Higher factors miss fewer winners, and fit more losers. */
#define MERIT_BOUND_FACTOR 4.0
#define TRIAL_BOUND_FACTOR 1.5
#define MOST_DRIFT                                                                                           \
    2.0 /* the factor by which merits may change before a trial is void: fewer trials, staler */
#define DRIFT_SLACK 0.01        /* of a trial's saving; added to merits, since one near 0 says little */
enum { REJUDGED_AT_ONCE = 16 }; /* stale candidates; higher shares passes, and judges more in vain */

/* Pruning. */
#define LEAST_GAIN 0.01  /* bits; more than a trial's error, so that no itemset comes and goes for ever */
#define SUSPECT_LOSS 1.2 /* costs; an itemset that seems to save less is tried without: slower, shorter */
enum {
    /* A suspect that pays is left alone for rounds, by how many times its cost it gains: quicker, later. */
    ROUNDS_PER_SURPLUS = 4,
    MOST_ROUNDS_SKIPPED = 16,
};

/* What operations count as. These are measured, not chosen; they share time out between the parts above. */
enum {
    NANOSECONDS_PER_PARENT = 500,
    NANOSECONDS_PER_MERIT = 8,
    NANOSECONDS_PER_CHILD = 15,
    NANOSECONDS_PER_CHILD_LIST = 120,
    NANOSECONDS_PER_RANKED = 20,
    NANOSECONDS_PER_SHORTLISTED = 200,
    NANOSECONDS_PER_REJUDGING = 1000,
};

#endif
