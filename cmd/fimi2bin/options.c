#include "fimi2bin/options.h"

#include "base/memory.h"
#include "commands.h"

const char *const format_names[] = {"fimi", "baskets", "long", "matrix", "table", NULL};
const char *const quoting_names[] = {"double", "single", "none", NULL};
const char *const date_order_names[] = {"dmy", "mdy", "ymd", NULL};

static struct request request = {DEFAULT_SETTINGS, .format = FORMAT_UNKNOWN, .quoting = QUOTING_UNKNOWN,
                                 .dates = DATES_UNKNOWN};

static const struct option table[] = {
    {'f', "format", "F", "fimi, baskets, long, matrix or table (default: detected)",
     .choice = &request.format, .choices = format_names},
    {0, "separator", "C", "a character, or comma, semicolon, tab, bar, blank, none",
     .text = &request.separator},
    {0, "quote", "Q", "the quotes around cells: double, single or none", .choice = &request.quoting,
     .choices = quoting_names},
    {0, "encoding", "E", "any name that iconv knows, such as windows-1251",
     .text = &request.settings.encoding},
    {0, "sheet", "NAME", "the sheet of a workbook, file of a zip or list of JSON; or its number",
     .text = &request.settings.sheet},
    {0, "header", NULL, "the first row names the columns", .flag = &request.header},
    {0, "header-rows", "N", "the first N rows name them", .count = &request.settings.header_rows, .least = 1,
     .most = HEADER_ROWS_MOST},
    {0, "no-header", NULL, "the first row is data", .flag = &request.settings.no_header},
    {0, "skip", "N", "skip exactly N lines at the top", .count = &request.settings.skip,
     .given = &request.settings.has_skip},
    {0, "explain", NULL, "convert nothing; print each column's role, and why", .flag = &request.explains},
    {0, "table-if", "NAME", "read a table if NAME, NAME=VALUE or NAME<N names a column",
     .text = &request.settings.table_if},
    {0, "role", "ROLE=LIST",
     "order, item, list, flag, category, number, date, weight, quantity, name, ignore",
     .texts = &request.settings.roles},
    {0, "columns", "LIST", "use only these columns: names, or numbers such as 1,3-5,8-",
     .text = &request.settings.columns},
    {0, "drop", "LIST", "leave out these columns", .text = &request.settings.drop},
    {0, "order", "LIST", "the columns that tell a long table's rows apart", .text = &request.settings.order},
    {0, "item", "COLUMN", "the column of items or of lists; A,B gives a=b", .text = &request.settings.item},
    {0, "weight", "COLUMN", "how many rows a line stands for; or last", .text = &request.settings.weight},
    {0, "where", "COLUMN=VALUE", "read only such lines", .texts = &request.settings.conditions},
    {0, "exclude", "ITEMS", "leave these items out, and keep their rows",
     .texts = &request.settings.exclusions},
    {0, "distinct", NULL, "keep one of each set of equal rows", .flag = &request.settings.distinct},
    {0, "list-separator", "C", "what separates the items within a cell", .text = &request.list_separator},
    {0, "strip-counts", NULL, "read '2 x fig', 'fig x2' and 'fig=2' as fig",
     .flag = &request.settings.strip_counts},
    {0, "dates", "ORDER", "dmy, mdy or ymd: how --role date reads 01/02/03", .choice = &request.dates,
     .choices = date_order_names},
    {0, "missing", "WORDS", "cells that give no item (default: ?,NA,N/A,...)",
     .text = &request.settings.missing},
    {0, "bins", "N", "ranges for a column of many numbers (default 5; 0 for none)",
     .count = &request.settings.bins, .most = BINS_MOST},
    {0, "like", "DATA", "use the items and ranges of this binary data", .input = &request.like_path},
    {0, "keep-ids", NULL, "keep columns that seem to name the rows", .flag = &request.settings.keep_ids},
    {0, "fold-case", NULL, "merge names that differ only in letter case",
     .flag = &request.settings.fold_case},
    {0, "labels", "FILE", "name the numbers by a list of ids and names", .input = &request.labels_path},
};

const struct command fimi2bin_command = {
    .name = "fimi2bin",
    .synopsis = "[options] [FILE...]",
    .purpose =
        "Converts baskets, long tables, matrices and tables to binary data, from text, .xlsx or JSON.\n"
        "It tells by content what each column holds, and says what it took each file for.",
    .example = "  fimi2bin shop.csv > shop.bin\n  fimi2bin --order receipt --item item till.csv | "
               "mtv-step -k all",
    .options = table,
    .option_count = LENGTH(table),
    .most_operands = SIZE_MAX,
};

struct request fimi2bin_parse(int argc, char **argv)
{
    request.line = command_parse(&fimi2bin_command, argc, argv);
    for (size_t i = 0; i < MAX(request.line.operand_count, 1); i++)
        command_claim_input(request.line.operand_count > 0 ? request.line.operands[i] : NULL);
    return request;
}
