/* Learning rules: add the one that shortens the description of the target most, until none does. */
#ifndef MTV_RULES_LEARN_H
#define MTV_RULES_LEARN_H

#include "rules/beam.h"
#include "rules/rules.h"

struct learning_options {
    struct rule_space space;
    const struct columns *columns; /* rules may have ranges of the ordered ones; there may be none */
    uint32_t effort;               /* scales the work of each step */
    uint64_t most_rules;
    void (*on_step)(const struct rules *rules); /* or NULL */
};

/* Takes over the target. After a halt it returns the rules so far, fitted. */
struct rules *rules_learn(const struct dataset *dataset, struct target target,
                          const struct learning_options *options);

#endif
