/* What mtv-fit and mtv-step share: the options that say what is known, and specs that speak to the user. */
#ifndef MTV_TEXT_MODEL_SPEC_OPTIONS_H
#define MTV_TEXT_MODEL_SPEC_OPTIONS_H

#include "data/counter.h"
#include "text/model/spec.h"

struct spec_options {
    const char *kinds;
    const char *known_path;
    struct background_choice background;
    bool is_auto; /* the data decides the kinds */
    int score;
    bool has_score;
};

/* Rows of a table of `struct option`. */
/* clang-format off */
#define SPEC_OPTIONS(options) \
    {'b', "background", "KINDS", "auto, none, or any of items,attributes (the default), sizes, exclusive", \
     .text = &(options).kinds}, \
    {0, "size-bins", "N", "with -b sizes, tell at most N ranges of row sizes apart", \
     .count = &(options).background.size_bins, .least = 1, .most = UINT32_MAX, \
     .given = &(options).background.has_size_bins}, \
    {0, "known", "LIST", "itemsets and rules (a,b => c) that are background too", \
     .input = &(options).known_path}, \
    {0, "score", "SCORE", "mdl (default) or bic: the score that gains refer to", \
     .choice = &(options).score, .choices = score_names, .given = &(options).has_score}
/* clang-format on */

/* Parses -b. Exits with EXIT_USAGE on a mistake. */
void spec_options_check(struct spec_options *options);

/* Data as evidence. */
struct counted_data {
    struct dataset *dataset;
    struct counter *counter;
    struct margins margins;
    struct count_source evidence;
};

/* Refuses data with no rows. */
struct counted_data *counted_data_or_die(const char *path);
void counted_data_free(struct counted_data *data);

/* The finished spec of some lists or models and the options. Warns of what it had to do without. */
struct model_spec *spec_or_die(const struct spec_options *options, const struct count_source *evidence,
                               const struct model_text *texts, size_t text_count);

#endif
