/* fimi2bin: text data to binary data. */
#include "base/memory.h"
#include "base/options.h"
#include "base/tool.h"
#include "data/binary.h"
#include "text/labels.h"

#include <string.h>
#include <unistd.h>
#include <zlib.h>

static void convert(const char *path, const struct labels *labels, struct items *items,
                    struct binary_writer *writer)
{
    static char line[1 << 20];
    static uint32_t row[1 << 19];
    gzFile file = strcmp(path, "-") == 0 ? gzdopen(STDIN_FILENO, "rb") : gzopen(path, "rb");
    if (file == NULL)
        die_input("%s: cannot open", path);
    while (gzgets(file, line, sizeof line) != NULL) {
        size_t size = 0;
        for (const char *word = strtok(line, " \t\r\n"); word != NULL; word = strtok(NULL, " \t\r\n")) {
            const char *name = labels == NULL ? word : labels_name(labels, word, strlen(word));
            if (name == NULL)
                die_input("%s: %s has no label", path, word);
            row[size++] = items_add(items, name, strlen(name));
        }
        binary_write_row(writer, (struct row){row, sort_unique(row, size)});
    }
    if (gzclose(file) != Z_OK)
        die_input("%s: truncated", path);
}

int main(int argc, char **argv)
{
    const char *labels_path = NULL;
    const struct option options[] = {{0, "labels", "FILE", "name FIMI's numbers", .input = &labels_path}};
    const struct command command = {"fimi2bin",
                                    "[options] [FILE...]",
                                    "Converts text data to binary data.",
                                    "  fimi2bin shop.dat > shop.bin",
                                    options,
                                    LENGTH(options),
                                    SIZE_MAX,
                                    false};
    const struct command_line line = command_parse(&command, argc, argv);
    struct error error;
    struct labels *labels = labels_path == NULL ? NULL : labels_load(labels_path, &error);
    if (labels_path != NULL && labels == NULL)
        die(&error);
    struct output *output = output_open_or_die(line.output_path, OUTPUT_BINARY);
    struct items *items = items_new();
    struct binary_writer *writer = binary_writer_new(output, items);
    for (size_t i = 0; i < MAX(line.operand_count, 1); i++)
        convert(line.operand_count == 0 ? "-" : line.operands[i], labels, items, writer);
    binary_writer_finish(writer);
    items_free(items);
    labels_free(labels);
    return output_close(output);
}
