/* What each rule tells of the target, in the rows that it was made from and in others. */
#ifndef MTV_REPORT_RULES_OUTCOMES_H
#define MTV_REPORT_RULES_OUTCOMES_H

#include "mtv-report/section.h"
#include "rules/accuracy.h"

enum rule_role {
    RULE_PLAIN,
    RULE_EXCEPTION,  /* it holds by itself, where a rule above says the opposite */
    RULE_ADJUSTMENT, /* it mostly takes back what a rule above overstated */
    RULE_OTHERWISE,  /* no rule, but the rows that match none */
};

/* A rule, with the shares of one value in its rows. Whatever is unknown is NAN. */
struct outcome {
    uint32_t rank; /* from 1; 0 for RULE_OTHERWISE */
    const struct rule *rule;
    enum rule_role role;
    uint32_t value;
    double support, confidence;
    double overall;  /* the share in all rows */
    double expected; /* by the rules above */
    double tested_support, tested_confidence;
};

struct outcomes {
    const struct rules *rules;
    const struct accuracy *counted; /* DATA, if that is not what the rules were made from; otherwise NULL */
    const struct accuracy *tested;  /* the held-out rows, or NULL */
    uint64_t rows;                  /* of `counted`, or else of the rules; so are the supports */
    const uint64_t *supports;       /* by value */
    struct outcome *at;             /* one for each rule, and then RULE_OTHERWISE; free() it */
    uint32_t count;                 /* without that last one if it has no rows, or all */
};

/* An accuracy without rows stands for one that was not given. The arguments must outlive the result. */
struct outcomes outcomes_of(const struct rules *rules, const struct accuracy *counted,
                            const struct accuracy *tested);

/* Outcome i as people read it: of two values, always in terms of the same one. */
struct outcome outcome_to_read(const struct outcomes *outcomes, uint32_t i);

/* The share of the target's bits that the rules save, their own cost paid. */
double outcomes_explained(const struct outcomes *outcomes);

/* The value that one would always guess without rules. */
uint32_t outcomes_guess(const struct outcomes *outcomes);

/* Writes the JSON and the CSV of the rules into the section. */
void outcomes_export(const struct outcomes *outcomes, struct section *section);

#endif
