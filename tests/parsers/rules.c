#include "parsers/rules.h"

#include "rules/file.h"
#include "segments/segments.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct rules *rules_reader(const struct model_text *text, struct error *error);

/* Rules that load must also bear being applied. */
static void apply(const struct rules *rules)
{
    const struct indices all = indices_below(items_count(rules->items));
    struct prediction prediction = prediction_new(rules);
    rules_predict(rules, (struct row){all.at, all.count}, &prediction);
    if (!(prediction.log_probabilities[prediction.value] <= 0)) {
        fputs("fuzz: a prediction's probability is not at most 1\n", stderr);
        abort();
    }
    prediction_free(&prediction);
    free(all.at);
}

/* NULL if the bytes are refused. */
static struct rules *load_and_apply(const struct bytes *bytes, rules_reader *read_rules)
{
    struct input *input = input_from_memory("the input", bytes->at, bytes->length);
    struct model_text text = {0};
    struct error error;
    const bool is_text = model_text_read(&text, input, &error);
    input_close(input);
    if (!is_text)
        return NULL;
    struct rules *rules = read_rules(&text, &error);
    free(text.bytes);
    if (rules != NULL)
        apply(rules);
    return rules;
}

bool parse_rules(const struct bytes *bytes, struct random *random)
{
    (void)random;
    struct rules *rules = load_and_apply(bytes, rules_from_text);
    if (rules == NULL)
        return false;
    struct output *output = output_to_memory();
    rules_write(output, rules);
    output_close(output);
    rules_free(rules);
    return true;
}

bool parse_segments(const struct bytes *bytes, struct random *random)
{
    (void)random;
    struct rules *rules = load_and_apply(bytes, segments_as_rules);
    const bool is_accepted = rules != NULL;
    rules_free(rules);
    return is_accepted;
}
