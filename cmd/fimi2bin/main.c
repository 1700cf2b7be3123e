/* fimi2bin: text data, as people have it, to binary data. */
#include "cli/tool.h"
#include "fimi2bin/convert.h"
#include "fimi2bin/like.h"
#include "fimi2bin/options.h"
#include "fimi2bin/recipe.h"

#include <inttypes.h>

static char parse_separator(const char *option, const char *word)
{
    if (word == NULL || separator_named(word) != '\0')
        return separator_named(word != NULL ? word : "");
    if (strlen(word) != 1 || (uint8_t)word[0] >= 0x80 || is_one_of(word[0], "\"'\r"))
        die_usage("%s takes one ASCII character other than a quote, or comma, semicolon, tab, bar, blank or "
                  "none; not '%s'",
                  option, word);
    return word[0];
}

static void check_values(const struct settings *settings)
{
    struct decoder decoder;
    if (!decoder_open(&decoder, slice_of(""), settings->encoding))
        die_usage("--encoding takes a name that iconv -l lists, such as utf-8 or windows-1251; not '%s'",
                  settings->encoding);
    decoder_close(&decoder);
    for (size_t i = 0; i < settings->conditions.count; i++) {
        if (strchr(settings->conditions.values[i], '=') == NULL)
            die_usage("--where takes COLUMN=VALUE, not '%s'", settings->conditions.values[i]);
    }
    if (settings->bins == 1)
        die_usage("--bins takes 0, for no binning, or a number from 2 to %d", BINS_MOST);
}

static void settle(struct request *request)
{
    struct settings *settings = &request->settings;
    bool is_stated[ROLES] = {false};
    for (size_t i = 0; i < settings->roles.count; i++) {
        is_stated[role_named(settings->roles.values[i])] = true;
        if (is_stated[ROLE_OPEN])
            die_usage(
                "--role takes ROLE=COLUMNS, with order, item, list, flag, category, number, date, weight, "
                "quantity, name or ignore; not '%s'",
                settings->roles.values[i]);
    }
    const bool has_order = settings->order != NULL || is_stated[ROLE_ORDER];
    settings->format =
        has_order && request->format == FORMAT_UNKNOWN ? FORMAT_LONG : (enum format)request->format;
    settings->quoting = (enum quoting)request->quoting;
    settings->dates = (enum date_order)request->dates;
    settings->header_rows = MAX(settings->header_rows, request->header);
    settings->separator = parse_separator("--separator", request->separator);
    settings->list_separator = parse_separator("--list-separator", request->list_separator);
    const bool may_have_lists = settings->format == FORMAT_UNKNOWN || settings->format == FORMAT_BASKETS;
    if (settings->header_rows > 0 && settings->no_header)
        die_usage("--header and --no-header contradict each other");
    if (has_order && settings->format != FORMAT_LONG)
        die_usage("--order is for --format long");
    if (settings->item != NULL && !may_have_lists && settings->format != FORMAT_LONG)
        die_usage("--item is for --format long or baskets; --columns chooses columns of the others");
    if (settings->item != NULL && settings->columns != NULL)
        die_usage("--item and --columns both choose the column of items; give one");
    if (settings->list_separator != '\0' && !may_have_lists && !is_stated[ROLE_LIST])
        die_usage("--list-separator is for --format baskets, or for --role list=COLUMNS");
    if (settings->format == FORMAT_FIMI && settings->strip_counts)
        die_usage("--strip-counts is not for --format fimi; use --format baskets --separator blank");
    if (settings->format == FORMAT_FIMI && settings->separator != '\0' && !is_blank(settings->separator))
        die_usage("blanks separate the items of --format fimi; use --format baskets with --separator");
    check_values(settings);
}

static bool convert_all(const struct request *request, struct sink *sink, struct error *error)
{
    const size_t count = request->line.operand_count;
    struct error summary;
    for (size_t i = 0; i < MAX(count, 1); i++) {
        struct input *input = input_open(count > 0 ? request->line.operands[i] : NULL, error);
        const bool is_read = input != NULL && convert_file(input, sink, request->explains, &summary, error);
        input_close(input);
        if (!is_read)
            return false;
        if (count > 1 && !request->explains)
            notice("%s", summary.message);
    }
    place_in_ranges(sink);
    if (request->explains || !sink_finish(sink, error))
        return request->explains;
    warn_of_twins(sink->written);
    if (count > 1)
        error_set(&summary, "in all: %" PRIu64 " rows", sink->row_count);
    const uint32_t item_count = items_count(sink->written);
    notice("%s, %" PRIu32 " item%s", summary.message, item_count, item_count == 1 ? "" : "s");
    return true;
}

int main(int argc, char **argv)
{
    struct request request = fimi2bin_parse(argc, argv);
    settle(&request);
    struct output *output =
        output_open_or_die(request.line.output_path, request.explains ? OUTPUT_TEXT : OUTPUT_BINARY);
    struct error error;
    struct like like = {0};
    struct labels *labels = NULL;
    if ((request.labels_path != NULL && (labels = labels_load(request.labels_path, &error)) == NULL) ||
        (request.like_path != NULL && !like_load(&like, request.like_path, &error)))
        die(&error);
    request.settings.labels = labels;
    request.settings.like = request.like_path != NULL ? &like : NULL;

    struct sink *sink = sink_new(&request.settings, output);
    const bool is_converted = convert_all(&request, sink, &error);
    sink_free(sink);
    labels_free(labels);
    like_free(&like);
    free(request.settings.roles.values);
    free(request.settings.conditions.values);
    free(request.settings.exclusions.values);
    if (!is_converted)
        die(&error);
    return output_close(output);
}
