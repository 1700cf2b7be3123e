#include "parsers/segments.h"

#include "segments/segments.h"

#include <stdlib.h>

/* Segments that load must also bear being applied. */
bool parse_segments(const struct bytes *bytes, struct random *random)
{
    (void)random;
    struct input *input = input_from_memory("input", bytes->at, bytes->length);
    struct model_text text = {0};
    struct error error;
    const bool is_text = model_text_read(&text, input, &error);
    input_close(input);
    if (!is_text)
        return false;
    struct rules *rules = segments_as_rules(&text, &error);
    free(text.bytes);
    if (rules == NULL)
        return false;
    const struct indices all = indices_below(items_count(rules->items));
    struct prediction prediction = prediction_new(rules);
    rules_predict(rules, (struct row){all.at, all.count}, &prediction);
    if (!(prediction.log_probabilities[prediction.value] <= 0))
        abort();
    prediction_free(&prediction);
    free(all.at);
    rules_free(rules);
    return true;
}
