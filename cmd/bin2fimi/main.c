/* bin2fimi: binary data to text that other miners and spreadsheets read. */
#include "base/memory.h"
#include "bin2fimi/words.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "data/binary.h"
#include "text/labels.h"

#include <string.h>
#include <unistd.h>

enum format { FORMAT_FIMI, FORMAT_BASKETS };

struct request {
    const char *data_path, *labels_path, *output_path;
    enum format format;
};

/* Each item's word is made once, as the item is met. */
struct vocabulary {
    const struct items *items;
    word_writer *write_word;
    struct output *words;
    size_t *starts; /* item i's word is from starts[i] to starts[i + 1] */
    size_t count, capacity;
};

static struct request parse_request(int argc, char **argv)
{
    static const char *const formats[] = {"fimi", "baskets", NULL};
    struct request request = {0};
    int format = FORMAT_FIMI;
    const struct option options[] = {
        {'d', "data", "DATA", "the binary data (default: standard input)", .input = &request.data_path},
        {'f', "format", "F", "fimi (the default), or baskets for CSV", .choice = &format, .choices = formats},
        {0, "labels", "FILE", "write items as numbers from 1, and their names to FILE",
         .text = &request.labels_path},
    };
    const struct command command = {
        .name = "bin2fimi",
        .synopsis = "[options]",
        .purpose = "Writes binary data as text, a row a line, for other miners. Their results map back to "
                   "the names.",
        .example =
            "  bin2fimi -d shop.bin > shop.dat\n  eclat -s1 shop.dat - | mtv-step -d shop.bin -c - -k all",
        .options = options,
        .option_count = LENGTH(options),
    };
    request.output_path = command_parse(&command, argc, argv).output_path;
    request.format = (enum format)format;
    if (request.data_path == NULL)
        command_claim_input(NULL);
    if (request.labels_path != NULL &&
        strcmp(request.labels_path, request.output_path != NULL ? request.output_path : "-") == 0)
        die_usage("the labels need a file of their own");
    return request;
}

static void learn_new_items(struct vocabulary *vocabulary)
{
    while (vocabulary->count <= items_count(vocabulary->items)) {
        if (vocabulary->count > 0)
            vocabulary->write_word(vocabulary->words, vocabulary->items, (uint32_t)vocabulary->count - 1);
        RESERVE(vocabulary->starts, vocabulary->capacity, vocabulary->count + 1);
        output_text(vocabulary->words, &vocabulary->starts[vocabulary->count++]);
    }
}

static void write_row(struct output *output, struct vocabulary *vocabulary, struct row row,
                      enum format format)
{
    learn_new_items(vocabulary);
    const char *words = output_text(vocabulary->words, NULL);
    for (uint32_t i = 0; i < row.size; i++) {
        const size_t *start = &vocabulary->starts[row.items[i]];
        if (i > 0)
            output_char(output, format == FORMAT_FIMI ? ' ' : ',');
        output_write(output, words + start[0], start[1] - start[0]);
    }
    if (row.size == 0 && format == FORMAT_BASKETS)
        output_string(output, "\"\""); /* readers of CSV skip empty lines */
    output_char(output, '\n');
}

static bool write_rows(const struct request *request, struct input *input, struct items *items,
                       struct output *output, struct error *error)
{
    word_writer *write_name = request->format == FORMAT_FIMI                          ? write_miner_word
                              : request->output_path == NULL && isatty(STDOUT_FILENO) ? write_visible_cell
                                                                                      : write_csv_cell;
    struct vocabulary vocabulary = {
        items, request->labels_path != NULL ? write_label_number : write_name, output_to_memory(), NULL, 0,
        0};
    struct binary_reader *reader = binary_reader_new(input, items);
    struct row row;
    enum read_status status = READ_OK;
    while ((status = binary_read_row(reader, &row, error)) == READ_OK)
        write_row(output, &vocabulary, row, request->format);
    binary_reader_free(reader);
    output_close(vocabulary.words);
    free(vocabulary.starts);
    return status == READ_END;
}

int main(int argc, char **argv)
{
    const struct request request = parse_request(argc, argv);
    struct error error;
    struct input *input = input_open_or_die(request.data_path);
    struct output *output = output_open_or_die(request.output_path, OUTPUT_TEXT);
    struct output *labels =
        request.labels_path != NULL ? output_open_or_die(request.labels_path, OUTPUT_TEXT) : NULL;
    struct items *items = items_new();
    if (!write_rows(&request, input, items, output, &error))
        die(&error);
    if (labels != NULL) { /* first, so that they are there when a pipe's reader sees the end of the rows */
        labels_write(labels, items);
        output_close(labels);
    }
    items_free(items);
    input_close(input);
    return output_close(output);
}
