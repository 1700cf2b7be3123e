/* fimi2bin on made-up files of every layout, with other names, sizes and ways of saving for each seed.
 * `layouts SEEDS` tries more of them; `layouts KIND SEED` prints one file. */
#include "base/memory.h"
#include "base/number.h"
#include "cli/tool.h"
#include "parsers/conversion.h"
#include "parsers/sheet.h"
#include "support/check.h"

#include <inttypes.h>

static uint64_t seed_count = 40;

static bool has_expected_rows(const struct dataset *dataset, const char *expected)
{
    uint32_t row = 0;
    for (; *expected != '\0' && row < dataset->row_count; expected++, row++) {
        uint32_t size = 0;
        for (; *expected != '\n'; expected += strcspn(expected, "\t") + 1, size++) {
            if (!row_has(dataset_row(dataset, row),
                         items_find(dataset->items, expected, strcspn(expected, "\t"))))
                return false;
        }
        if (size != dataset_row(dataset, row).size)
            return false;
    }
    return *expected == '\0' && row == dataset->row_count;
}

static void check_sheet(uint32_t kind, uint64_t seed, bool states_format)
{
    struct sheet sheet = sheet_make(kind, seed);
    struct output *file = sheet_save(&sheet);
    struct settings settings = DEFAULT_SETTINGS;
    settings.format = states_format ? sheet.format : FORMAT_UNKNOWN;
    size_t length = 0;
    const char *bytes = output_text(file, &length);
    struct error message;
    struct dataset *dataset = convert_bytes(bytes, length, &settings, &message);
    check_case("kind %" PRIu32 " seed %" PRIu64 " (%s); %s", kind, seed, sheet_kind_name(kind),
               message.message);
    if (dataset != NULL)
        CHECK(has_expected_rows(dataset, output_text(sheet.expected, NULL)));
    else
        CHECK(!sheet.is_sure && (strstr(message.message, states_format ? "--order" : "--format") != NULL ||
                                 strstr(message.message, "--header") != NULL));
    dataset_free(dataset);
    output_close(file);
    sheet_free(&sheet);
}

static void check_all(bool states_format)
{
    for (uint32_t kind = 0; kind < SHEET_KINDS; kind++) {
        for (uint64_t seed = 0; seed < seed_count; seed++)
            check_sheet(kind, seed, states_format);
    }
}

static void detection_reads_rightly_or_refuses_what_is_unsure(void)
{
    check_all(false);
}

static void a_stated_format_reads_rightly(void)
{
    check_all(true);
}

static int print_sheet(uint32_t kind, uint64_t seed)
{
    struct sheet sheet = sheet_make(kind, seed);
    struct output *file = sheet_save(&sheet);
    struct output *output = output_open_or_die(NULL, OUTPUT_TEXT);
    size_t length = 0;
    const char *bytes = output_text(file, &length);
    output_write(output, bytes, length);
    output_close(file);
    sheet_free(&sheet);
    return output_close(output);
}

int main(int argc, char **argv)
{
    uint64_t kind = 0;
    uint64_t seed = 0;
    if (argc == 3 && parse_count(argv[1], &kind) && kind < SHEET_KINDS && parse_count(argv[2], &seed))
        return print_sheet((uint32_t)kind, seed);
    if (argc > 1 && !parse_count(argv[1], &seed_count))
        die_usage("the number of seeds is wrong");
    tool_set_quiet(true);
    RUN(detection_reads_rightly_or_refuses_what_is_unsure);
    RUN(a_stated_format_reads_rightly);
    return check_finish();
}
