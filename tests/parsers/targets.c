#include "parsers/targets.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "fimi2bin/like.h"
#include "model/query/estimate.h"
#include "parsers/bundle.h"
#include "parsers/conversion.h"
#include "parsers/rules.h"
#include "text/list/list.h"
#include "text/model/file.h"

#include <math.h>
#include <stdio.h>

#define REQUIRE(condition) require((condition), #condition)
#define PICK(random, array) ((array)[random_below((random), LENGTH(array))])

static void require(bool holds, const char *condition)
{
    if (!holds) {
        fprintf(stderr, "fuzz: %s is false\n", condition);
        abort();
    }
}

static bool sometimes(struct random *random)
{
    return random_below(random, 8) == 0;
}

static struct input *input_of(const struct bytes *bytes)
{
    return input_from_memory("the input", bytes->at, bytes->length);
}

static void check_name(const char *name)
{
    REQUIRE(name[0] != '\0' && strlen(name) <= NAME_LIMIT);
    REQUIRE(utf8_valid_length(name, strlen(name)) == strlen(name));
}

/* Frees the dataset, and answers whether there was one. */
static bool check_dataset(struct dataset *dataset, const struct error *error)
{
    if (dataset == NULL) {
        REQUIRE(strncmp(error->message, "the input:", strlen("the input:")) == 0);
        return false;
    }
    for (uint32_t item = 0; item < items_count(dataset->items); item++) {
        const char *name = items_name(dataset->items, item);
        check_name(name);
        REQUIRE(items_find(dataset->items, name, strlen(name)) == item);
    }
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++)
            REQUIRE(row.items[i] < (i + 1 < row.size ? row.items[i + 1] : items_count(dataset->items)));
        if (dataset_row_name(dataset, r) != NULL)
            check_name(dataset_row_name(dataset, r));
        const struct row_details details = dataset_row_details(dataset, r);
        for (uint32_t i = 0; i < details.number_count; i++)
            REQUIRE(!isinf(details.numbers[i]));
    }
    dataset_free(dataset);
    return true;
}

static void draw_columns(struct settings *settings, struct random *random)
{
    static const char *const lists[] = {
        "1", "2", "1,3", "2-", "1-2", "9", "size", "product,order_id", "", "items.name", "items.a.b"};
    const bool is_open = settings->format == FORMAT_UNKNOWN;
    settings->drop = sometimes(random) ? PICK(random, lists) : NULL;
    if (sometimes(random) &&
        (is_open || settings->format == FORMAT_LONG || settings->format == FORMAT_BASKETS))
        settings->item = PICK(random, lists);
    else if (sometimes(random))
        settings->columns = PICK(random, lists);
    static const char *roles[] = {"item=2-",    "list=2",   "flag=2-",     "category=1",
                                  "number=2,3", "weight=3", "quantity=2",  "ignore=1",
                                  "list=3-",    "item=1,2", "category=4-", "weight=2-",
                                  "flag=7",     "date=2",   "date=1-",     "name=1"};
    static const char *conditions[] = {"1=red", "2=", "size=L", "9=x", "1-2=a"};
    static const char *exclusions[] = {"tea,1", "size=L", "a\\,b,\\"};
    if (random_below(random, 4) == 0)
        settings->roles = (struct texts){&roles[random_below(random, LENGTH(roles) - 1)],
                                         1 + (size_t)random_below(random, 2)};
    settings->conditions = (struct texts){&PICK(random, conditions), sometimes(random)};
    settings->exclusions = (struct texts){&PICK(random, exclusions), sometimes(random)};
    if (sometimes(random))
        settings->weight = random_below(random, 2) == 0 ? "last" : PICK(random, lists);
    if (sometimes(random) && settings->format == FORMAT_LONG)
        settings->order = PICK(random, lists);
    if (sometimes(random) && (is_open || settings->format == FORMAT_BASKETS))
        settings->list_separator = PICK(random, ",; \n");
}

/* Any options that the command line lets through. */
static struct settings draw_settings(struct random *random)
{
    struct settings settings = DEFAULT_SETTINGS;
    settings.copies_most = 100000;
    if (random_below(random, 3) == 0)
        return settings;
    settings.format = (enum format)random_below(random, FORMAT_UNKNOWN + 1);
    static const char *const encodings[] = {"utf-8",  "utf-16",    "utf-16be", "cp1252",
                                            "cp1251", "SHIFT_JIS", "UTF-32"};
    settings.encoding = sometimes(random) ? PICK(random, encodings) : NULL;
    settings.quoting =
        sometimes(random) ? (enum quoting)random_below(random, QUOTING_UNKNOWN) : QUOTING_UNKNOWN;
    if (sometimes(random) && settings.format != FORMAT_FIMI)
        settings.separator = PICK(random, ",;\t \n=");
    settings.header_rows = sometimes(random) ? 1 + random_below(random, 3) : 0;
    settings.no_header = sometimes(random) && settings.header_rows == 0;
    settings.has_skip = sometimes(random);
    settings.skip = settings.has_skip ? random_below(random, 4) : 0;
    settings.missing = sometimes(random) ? "0,red," : NULL;
    settings.bins = sometimes(random) ? 2 * random_below(random, 8) : BINS_DEFAULT;
    settings.keep_ids = sometimes(random);
    settings.fold_case = sometimes(random);
    settings.strip_counts = sometimes(random) && settings.format != FORMAT_FIMI;
    settings.distinct = sometimes(random);
    settings.dates = (enum date_order)random_below(random, DATES_UNKNOWN + 1);
    settings.sheet = sometimes(random) ? "2" : NULL;
    settings.table_if = sometimes(random) ? "product=tea" : NULL;
    draw_columns(&settings, random);
    return settings;
}

/* Earlier data with a range for each of some columns that the samples have. */
static struct like make_like(void)
{
    static const char *const names[] = {"size=1..5",   "size=7",      "size=L",
                                        "visits=0..1", "Freq=1,5..9", "2=3..4"};
    struct items *items = items_new();
    for (size_t i = 0; i < LENGTH(names); i++) {
        char *attribute = duplicate_text(names[i], strcspn(names[i], "="));
        items_set_attribute(items, items_add(items, names[i], strlen(names[i])), attribute);
        free(attribute);
    }
    items_add(items, "fig", strlen("fig"));
    items_add(items, "has=fig", strlen("has=fig"));
    return like_of(items);
}

static bool parse_text(const struct bytes *bytes, struct random *random)
{
    struct settings settings = draw_settings(random);
    struct like like = make_like();
    struct error error;
    settings.like = sometimes(random) ? &like : NULL;
    if (sometimes(random))
        explain_bytes(bytes->at, bytes->length, &settings);
    const bool is_accepted =
        check_dataset(convert_bytes(bytes->at, bytes->length, &settings, &error), &error);
    like_free(&like);
    return is_accepted;
}

/* The mutations are in the members, so that they reach the XML behind the zip's checksums. */
static bool parse_bundle(const struct bytes *bytes, struct random *random)
{
    struct output *output = output_to_memory();
    struct bytes zip = {0};
    size_t length = 0;
    bundle_zip(bytes->at, bytes->length, sometimes(random), sometimes(random), output);
    const char *packed = output_text(output, &length);
    bytes_splice(&zip, 0, 0, packed, length);
    output_close(output);
    const bool is_accepted = parse_text(&zip, random);
    free(zip.at);
    return is_accepted;
}

static void prepare_binary(struct bytes *bytes, struct random *random)
{
    if (!sometimes(random))
        reseal_binary(bytes);
}

static bool parse_binary(const struct bytes *bytes, struct random *random)
{
    (void)random;
    struct input *input = input_of(bytes);
    struct error error;
    const bool is_accepted = check_dataset(dataset_read(input, &error), &error);
    input_close(input);
    return is_accepted;
}

static bool parse_labels(const struct bytes *bytes, struct random *random)
{
    struct input *input = input_of(bytes);
    struct error error;
    struct labels *labels = labels_read(input, &error);
    const char id = PICK(random, "1234");
    if (labels != NULL && labels_name(labels, &id, 1) != NULL)
        check_name(labels_name(labels, &id, 1));
    const bool is_accepted = labels != NULL;
    labels_free(labels);
    input_close(input);
    return is_accepted;
}

static void check_itemset(struct itemset itemset, const struct items *items)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        REQUIRE(literal_item(itemset.literals[i]) < items_count(items));
        REQUIRE(i == 0 || itemset.literals[i - 1] < itemset.literals[i]);
        check_name(items_name(items, literal_item(itemset.literals[i])));
    }
}

static bool parse_list(const struct bytes *bytes, struct random *random)
{
    static const char *const names[] = {"1", "2", "3", "a", "b", "c", "bread", "whole milk", "tea"};
    struct items *items = items_new();
    const struct list_options options = {.add_items = !sometimes(random), .allow_rules = !sometimes(random)};
    for (size_t i = 0; i < LENGTH(names) && !options.add_items; i++)
        items_add(items, names[i], strlen(names[i]));
    struct input *input = input_of(bytes);
    struct list_reader *reader = list_reader_new(input, items, options);
    struct list_entry entry;
    struct error error;
    enum read_status status = READ_OK;
    while ((status = list_read(reader, &entry, &error)) == READ_OK) {
        double frequency = 0;
        check_itemset(entry.itemset, items);
        check_itemset(entry.consequent, items);
        if (stated_frequency(entry.stated, list_rows(reader), &frequency, &error))
            REQUIRE(frequency >= 0 && frequency <= 1);
    }
    struct margins margins = list_margins(reader);
    margins_free(&margins);
    list_reader_free(reader);
    input_close(input);
    items_free(items);
    return status == READ_END;
}

static void prepare_model(struct bytes *bytes, struct random *random)
{
    if (!sometimes(random))
        reseal_model(bytes);
}

/* A model that loads must also bear being asked and written. */
static void use_model(const struct model *model)
{
    uint32_t literal = literal_present(0);
    estimate_log(model, (struct itemset){&literal, items_count(model->items) > 0});
    struct output *output = output_to_memory();
    model_write(output, model);
    output_close(output);
}

static bool parse_model(const struct bytes *bytes, struct random *random)
{
    (void)random;
    struct input *input = input_of(bytes);
    struct model_text text;
    struct error error;
    struct model *model = NULL;
    if (model_text_read(&text, input, &error)) {
        model = model_from_text(&text, &error);
        free(text.bytes);
    }
    const bool is_accepted = model != NULL;
    if (is_accepted)
        use_model(model);
    model_free(model);
    input_close(input);
    return is_accepted;
}

const struct fuzz_target *target_named(const char *name)
{
    static const struct fuzz_target targets[] = {
        {"text", NULL, parse_text},
        {"bundle", NULL, parse_bundle},
        {"binary", prepare_binary, parse_binary},
        {"labels", NULL, parse_labels},
        {"list", NULL, parse_list},
        {"model", prepare_model, parse_model},
        {"rules", prepare_model, parse_rules},
        {"segments", prepare_model, parse_segments},
    };
    for (size_t i = 0; i < LENGTH(targets); i++) {
        if (strcmp(name, targets[i].name) == 0)
            return &targets[i];
    }
    return NULL;
}
