/* mtv-split: a seeded random split of the rows. */
#include "base/memory.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "mtv-split/split.h"

#include <unistd.h>

struct options {
    const char *data_path;
    char **paths;
    struct split split;
};

static struct options parse_options(int argc, char **argv)
{
    struct options options = {.split.seed = 1};
    struct share *share = &options.split.first_share;
    bool has_share = false;
    const struct option table[] = {
        {'d', "data", "DATA", "binary data (default: standard input)", .input = &options.data_path},
        {0, "fraction", "F", "give A this fraction (0.8) or percentage (80%) of the rows", .share = share,
         .given = &has_share},
        {0, "seed", "N", "seed of the split (default: 1)", .count = &options.split.seed},
    };
    const struct command command = {
        .name = "mtv-split",
        .synopsis = "[-d DATA] [OPTION...] A B [MORE...]",
        .purpose = "Deals the rows of binary data at random to equal parts, each of which keeps every item.",
        .example = "  fimi2bin shop.csv | mtv-split --fraction 80% train.bin test.bin",
        .options = table,
        .option_count = LENGTH(table),
        .most_operands = SIZE_MAX,
        .no_output_option = true,
    };
    const struct command_line line = command_parse(&command, argc, argv);
    if (line.operand_count < 2)
        die_usage("name at least two files to write; the data to split goes after -d");
    if (has_share && (share->numerator == 0 || share->numerator >= share->denominator))
        die_usage("--fraction takes a fraction between 0 and 1 (0.8) or a percentage (80%%)");
    if (has_share && line.operand_count > 2)
        die_usage("--fraction is for two parts; more parts are always equal");
    if (options.data_path == NULL && isatty(STDIN_FILENO))
        die_usage("give the data to split with -d or through a pipe; the other arguments are files to write");
    options.paths = line.operands;
    options.split.part_count = (uint32_t)line.operand_count;
    if (options.data_path == NULL)
        command_claim_input(NULL);
    return options;
}

static void write_parts(struct input *input, const struct options *options, struct output **outputs)
{
    struct items *items = items_new();
    struct binary_reader *reader = binary_reader_new(input, items);
    struct split split = options->split;
    split.writers = allocate(split.part_count, sizeof(struct binary_writer *));
    split.row_counts = allocate(split.part_count, sizeof *split.row_counts);
    for (uint32_t part = 0; part < split.part_count; part++)
        split.writers[part] = binary_writer_new(outputs[part], items);

    struct error error;
    if (!split_rows(reader, &split, &error))
        die(&error);
    for (uint32_t part = 0; part < split.part_count; part++) {
        binary_writer_finish(split.writers[part]);
        if (split.row_counts[part] == 0)
            notice("%s gets no rows: the data has too few", options->paths[part]);
    }
    free(split.writers);
    free(split.row_counts);
    binary_reader_free(reader);
    items_free(items);
}

int main(int argc, char **argv)
{
    const struct options options = parse_options(argc, argv);
    const uint32_t part_count = options.split.part_count;
    struct input *input = input_open_or_die(options.data_path);
    struct output **outputs = allocate(part_count, sizeof(struct output *));
    for (uint32_t part = 0; part < part_count; part++)
        outputs[part] = output_open_or_die(options.paths[part], OUTPUT_BINARY);

    write_parts(input, &options, outputs);
    output_close_all(outputs, part_count);
    free(outputs);
    input_close(input);
    return EXIT_DONE;
}
