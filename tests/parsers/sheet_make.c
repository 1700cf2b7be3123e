#include "parsers/sheet.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

enum { NAME_SIZE = 48, NAMES_MOST = 300, BASKET_MOST = 8, COLUMNS_MOST = 8 };

enum naming { NAMING_NUMBERS, NAMING_CODES, NAMING_WORDS, NAMING_PHRASES, NAMINGS };

struct names {
    char of[NAMES_MOST][NAME_SIZE];
    uint32_t count;
};

struct basket {
    uint32_t items[BASKET_MOST];
    uint32_t size;
};

#define PICK(sheet, array) ((array)[sheet_draw((sheet), LENGTH(array))])

static uint32_t draw_between(struct sheet *sheet, uint32_t least, uint32_t most)
{
    return least + sheet_draw(sheet, most - least + 1);
}

static uint32_t draw_row_count(struct sheet *sheet)
{
    return sheet_draw(sheet, 4) > 0 ? draw_between(sheet, 30, 80) : draw_between(sheet, 80, 600);
}

static const char *word_of(uint32_t number, char *word)
{
    static const char *const syllables[] = {"ba", "ké", "lo", "mi", "ru", "so", "ta", "vu", "zi", "do"};
    snprintf(word, NAME_SIZE, "%s%s%s", syllables[number % 10], syllables[number / 10 % 10],
             syllables[number / 100 % 10]);
    return word;
}

static void make_names(struct sheet *sheet, struct names *names, enum naming naming, uint32_t count)
{
    static const char *const prefixes[] = {"", "", "", "fresh ", "whole grain ", "baker's ", "12\" "};
    const uint32_t first = sheet_draw(sheet, 700);
    char word[NAME_SIZE];
    names->count = count;
    for (uint32_t i = 0; i < count; i++) {
        const bool is_phrase = naming == NAMING_PHRASES;
        const char *prefix = is_phrase ? PICK(sheet, prefixes) : "";
        const char *suffix = is_phrase && i % 9 == 4 ? ", salted" : "";
        if (naming <= NAMING_CODES)
            snprintf(names->of[i], NAME_SIZE, "%s%" PRIu32, naming == NAMING_CODES ? "P" : "", first + 2 + i);
        else
            snprintf(names->of[i], NAME_SIZE, "%s%.12s%s", prefix, word_of(first + i, word), suffix);
    }
}

static void make_any_names(struct sheet *sheet, struct names *names, enum naming first, enum naming last)
{
    const enum naming naming = (enum naming)draw_between(sheet, first, last);
    make_names(sheet, names, naming,
               sheet_draw(sheet, 3) > 0 ? draw_between(sheet, BASKET_MOST, 20)
                                        : draw_between(sheet, 20, NAMES_MOST));
}

/* Early names are more common than late ones, as in a shop. */
static struct basket draw_basket(struct sheet *sheet, const struct names *names, uint32_t size)
{
    struct basket basket = {.size = 0};
    while (basket.size < size) {
        const uint32_t item = sheet_draw(sheet, draw_between(sheet, BASKET_MOST, names->count));
        uint32_t place = 0;
        while (place < basket.size && basket.items[place] != item)
            place++;
        basket.items[place] = item;
        basket.size += place == basket.size;
    }
    return basket;
}

static void put(struct sheet *sheet, const char *cell)
{
    output_format(sheet->cells, "%s\t", cell);
}

static void put_number(struct sheet *sheet, const char *prefix, uint32_t number)
{
    output_format(sheet->cells, "%s%" PRIu32 "\t", prefix, number);
}

static void end_line(struct sheet *sheet)
{
    output_char(sheet->cells, '\n');
}

static void expect_basket(struct sheet *sheet, const struct names *names, struct basket basket)
{
    for (uint32_t i = 0; i < basket.size; i++)
        output_format(sheet->expected, "%s\t", names->of[basket.items[i]]);
    output_char(sheet->expected, '\n');
}

struct basket_style {
    uint32_t least, most;  /* items */
    const char *padding;   /* or NULL */
    const char *id_prefix; /* or NULL */
};

static void put_baskets(struct sheet *sheet, const struct names *names, struct basket_style style)
{
    for (uint32_t row = 0, rows = draw_row_count(sheet); row < rows; row++) {
        const struct basket basket = draw_basket(sheet, names, draw_between(sheet, style.least, style.most));
        if (style.id_prefix != NULL)
            put_number(sheet, style.id_prefix, 5000 + row);
        for (uint32_t i = 0; i < (style.padding != NULL ? style.most : basket.size); i++)
            put(sheet, i < basket.size ? names->of[basket.items[i]] : style.padding);
        end_line(sheet);
        expect_basket(sheet, names, basket);
    }
}

static void make_fimi(struct sheet *sheet, struct names *names)
{
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_WORDS);
    const uint32_t most = draw_between(sheet, 1, BASKET_MOST);
    put_baskets(sheet, names,
                (struct basket_style){.least = sheet_draw(sheet, most + 1), .most = MAX(most, 2)});
}

static void make_ragged(struct sheet *sheet, struct names *names)
{
    static const char *const id_prefixes[] = {NULL, NULL, NULL, "", "T"};
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_PHRASES);
    const char *id_prefix = PICK(sheet, id_prefixes);
    put_baskets(sheet, names, (struct basket_style){1, draw_between(sheet, 3, BASKET_MOST), NULL, id_prefix});
}

static void make_padded(struct sheet *sheet, struct names *names)
{
    static const char *const paddings[] = {"", "", "NaN", "NA", "None"};
    static const char *const stems[] = {"Item", "item_", "Product ", "V"};
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_PHRASES);
    const uint32_t width = draw_between(sheet, 3, BASKET_MOST);
    const char *stem = PICK(sheet, stems);
    sheet->has_header = sheet_draw(sheet, 2) == 0;
    for (uint32_t column = 0; column < width && sheet->has_header; column++)
        put_number(sheet, stem, column + 1);
    if (sheet->has_header)
        end_line(sheet);
    put_baskets(sheet, names, (struct basket_style){1, width, PICK(sheet, paddings), NULL});
}

static void make_equal_sized(struct sheet *sheet, struct names *names)
{
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_PHRASES);
    const uint32_t size = draw_between(sheet, 2, 6);
    put_baskets(sheet, names, (struct basket_style){.least = size, .most = size});
}

static void make_lists(struct sheet *sheet, struct names *names)
{
    static const char *const headers[] = {"order_id\titems\t\n", "Beleg\tWaren\t\n", "TID\tBasket\t\n", ""};
    static const char *const forms[][3] = {
        {"", ",", ""}, {"", "; ", ""}, {"", "|", ""}, {"['", "', '", "']"}, {"{", ",", "}"}};
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_WORDS);
    const char *header = PICK(sheet, headers);
    const char *const *form = PICK(sheet, forms);
    sheet->has_header = header[0] != '\0';
    output_string(sheet->cells, header);
    for (uint32_t row = 0, rows = draw_row_count(sheet); row < rows; row++) {
        const struct basket basket = draw_basket(sheet, names, draw_between(sheet, 1, 5));
        put_number(sheet, "", 5000 + row);
        for (uint32_t i = 0; i < basket.size; i++)
            output_format(sheet->cells, "%s%s", form[i > 0], names->of[basket.items[i]]);
        put(sheet, form[2]);
        end_line(sheet);
        expect_basket(sheet, names, basket);
    }
}

struct sale {
    uint32_t order, item;
};

static void put_sale(struct sheet *sheet, const char *parts, const char *prefix, const struct names *names,
                     struct sale sale)
{
    for (; *parts != '\0'; parts++) {
        if (*parts == 'o')
            put_number(sheet, prefix, 1000 + 3 * sale.order);
        else if (*parts == 'i')
            put(sheet, names->of[sale.item]);
        else if (*parts == 'd')
            output_format(sheet->cells, "2024-03-%02" PRIu32 "\t", 1 + sale.order / 25);
        else if (*parts == 'p')
            output_format(sheet->cells, "%" PRIu32 ",50\t", 1 + sale.item % 7);
        else
            put_number(sheet, "", draw_between(sheet, 1, 3));
    }
    end_line(sheet);
}

/* `headings` name the order and the item, or are NULL. */
static void put_long(struct sheet *sheet, const struct names *names, const char *const *headings,
                     bool is_shuffled)
{
    static const char *const arrangements[] = {"oi", "oi", "io", "doip", "oiq", "qpido"};
    const char *parts = PICK(sheet, arrangements);
    const char *prefix = sheet_draw(sheet, 3) == 0 ? "A-" : "";
    sheet->has_header = headings != NULL;
    for (const char *part = parts; *part != '\0' && sheet->has_header; part++)
        put(sheet, *part == 'o'   ? headings[0]
                   : *part == 'i' ? headings[1]
                   : *part == 'd' ? "Date"
                   : *part == 'p' ? "Price"
                                  : "Amount");
    if (sheet->has_header)
        end_line(sheet);
    const uint32_t orders = draw_row_count(sheet);
    struct sale *sales = allocate((size_t)orders * BASKET_MOST, sizeof *sales);
    uint32_t count = 0;
    for (uint32_t order = 0; order < orders; order++) {
        const struct basket basket = draw_basket(sheet, names, draw_between(sheet, 1, 5));
        for (uint32_t i = 0; i < basket.size; i++, count++) {
            const uint32_t place = is_shuffled ? sheet_draw(sheet, count + 1) : count;
            sales[count] = sales[place];
            sales[place] = (struct sale){order, basket.items[i]};
        }
        expect_basket(sheet, names, basket);
    }
    for (uint32_t i = 0; i < count; i++)
        put_sale(sheet, parts, prefix, names, sales[i]);
    free(sales);
}

static void make_long(struct sheet *sheet, struct names *names)
{
    static const char *const headings[][2] = {{"order_id", "product"}, {"InvoiceNo", "Description"},
                                              {"TRANSACTION", "ITEM"}, {"Receipt #", "SKU"},
                                              {"Bon-Nr.", "Artikel"},  {"basket", "product_id"}};
    make_any_names(sheet, names, NAMING_NUMBERS, NAMING_PHRASES);
    const char *const *chosen = PICK(sheet, headings);
    put_long(sheet, names, chosen, sheet_draw(sheet, 2) == 0);
}

static void make_unnamed_long(struct sheet *sheet, struct names *names)
{
    static const char *const headings[] = {"encounter", "diagnosis"};
    make_any_names(sheet, names, NAMING_WORDS, NAMING_PHRASES);
    const bool has_header = sheet_draw(sheet, 2) == 0;
    put_long(sheet, names, has_header ? headings : NULL, sheet_draw(sheet, 2) == 0);
}

static void put_matrix_row(struct sheet *sheet, const struct names *names, const char *const *spelling)
{
    const struct basket basket = draw_basket(sheet, names, draw_between(sheet, 1, 6));
    for (uint32_t item = 0; item < names->count; item++) {
        bool is_present = false;
        for (uint32_t i = 0; i < basket.size; i++)
            is_present = is_present || basket.items[i] == item;
        if (is_present && spelling[1] == NULL)
            put_number(sheet, "", draw_between(sheet, 1, 5));
        else
            put(sheet, spelling[is_present]);
    }
    end_line(sheet);
    expect_basket(sheet, names, basket);
}

/* `spelling` is that of false and true; the latter is NULL for quantities. */
static void put_matrix(struct sheet *sheet, struct names *names, const char *const *spelling)
{
    static const char *const id_headings[] = {NULL, NULL, "", "id", "Customer"};
    sheet->has_header = sheet_draw(sheet, 4) > 0;
    const char *id_heading = sheet->has_header ? PICK(sheet, id_headings) : NULL;
    const enum naming naming = (enum naming)sheet_draw(sheet, NAMINGS);
    make_names(sheet, names, naming, draw_between(sheet, BASKET_MOST, 30));
    if (id_heading != NULL)
        put(sheet, id_heading);
    for (uint32_t item = 0; item < names->count; item++) {
        if (sheet->has_header)
            put(sheet, names->of[item]);
        else
            snprintf(names->of[item], NAME_SIZE, "%" PRIu32, item + 1);
    }
    if (sheet->has_header)
        end_line(sheet);
    for (uint32_t row = 0, rows = draw_row_count(sheet); row < rows; row++) {
        if (id_heading != NULL)
            put_number(sheet, id_heading[0] == 'C' ? "C" : "", row);
        put_matrix_row(sheet, names, spelling);
    }
}

static void make_matrix(struct sheet *sheet, struct names *names)
{
    static const char *const spellings[][2] = {{"0", "1"},        {"0.0", "1.0"}, {"False", "True"},
                                               {"FALSE", "TRUE"}, {"", "x"},      {"", "1"},
                                               {"0,0", "1,0"}};
    put_matrix(sheet, names, PICK(sheet, spellings));
}

static void make_quantities(struct sheet *sheet, struct names *names)
{
    static const char *const spellings[][2] = {{"0", NULL}, {"", NULL}, {"no", "yes"}};
    put_matrix(sheet, names, PICK(sheet, spellings));
}

struct attribute {
    char name[NAME_SIZE];
    uint32_t first_value, value_count;
    bool is_numeric;
};

static void put_table_cell(struct sheet *sheet, const struct attribute *attribute, bool may_be_missing)
{
    static const char *const missing[] = {"", "?", "NA"};
    if (may_be_missing && sheet_draw(sheet, 10) == 0) {
        put(sheet, PICK(sheet, missing));
        return;
    }
    char value[NAME_SIZE];
    const uint32_t number = sheet_draw(sheet, attribute->value_count);
    if (attribute->is_numeric)
        snprintf(value, sizeof value, "%" PRIu32, number + 1);
    else
        word_of(attribute->first_value + number, value);
    put(sheet, value);
    output_format(sheet->expected, "%s=%s\t", attribute->name, value);
}

static void put_table(struct sheet *sheet)
{
    struct attribute attributes[COLUMNS_MOST];
    const uint32_t width = draw_between(sheet, 2, COLUMNS_MOST);
    const bool has_id = sheet->has_header && sheet_draw(sheet, 3) == 0;
    const bool has_missing = sheet_draw(sheet, 3) == 0;
    const bool shares_values = sheet_draw(sheet, 4) == 0;
    if (has_id)
        put(sheet, sheet_draw(sheet, 2) == 0 ? "id" : "Respondent");
    for (uint32_t column = 0; column < width; column++) {
        struct attribute *attribute = &attributes[column];
        attribute->first_value = shares_values ? 0 : 10 * column;
        attribute->value_count = draw_between(sheet, 2, 6);
        attribute->is_numeric = sheet_draw(sheet, 5) == 0;
        snprintf(attribute->name, NAME_SIZE, "%" PRIu32, column + 1);
        if (sheet->has_header)
            put(sheet, word_of(900 + column, attribute->name));
    }
    if (sheet->has_header)
        end_line(sheet);
    for (uint32_t row = 0, rows = draw_row_count(sheet); row < rows; row++) {
        if (has_id)
            put_number(sheet, "", row + 1);
        for (uint32_t column = 0; column < width; column++)
            put_table_cell(sheet, &attributes[column], has_missing && column != row % width);
        end_line(sheet);
        output_char(sheet->expected, '\n');
    }
}

static void make_table(struct sheet *sheet, struct names *unused)
{
    (void)unused;
    sheet->has_header = sheet->is_sure;
    put_table(sheet);
}

static const struct kind {
    const char *name;
    void (*make)(struct sheet *, struct names *);
    enum format format;
    bool is_sure;
} kinds[SHEET_KINDS] = {
    {"fimi", make_fimi, FORMAT_FIMI, true},
    {"ragged baskets", make_ragged, FORMAT_BASKETS, true},
    {"padded baskets", make_padded, FORMAT_BASKETS, true},
    {"baskets of one size", make_equal_sized, FORMAT_BASKETS, false},
    {"lists in one cell", make_lists, FORMAT_BASKETS, true},
    {"long table", make_long, FORMAT_LONG, true},
    {"long table without usual headings", make_unnamed_long, FORMAT_LONG, false},
    {"matrix", make_matrix, FORMAT_MATRIX, true},
    {"matrix of quantities or answers", make_quantities, FORMAT_MATRIX, false},
    {"table", make_table, FORMAT_TABLE, true},
    {"table without header", make_table, FORMAT_TABLE, false},
};

struct sheet sheet_make(uint32_t kind, uint64_t seed)
{
    struct sheet sheet = {
        random_seeded(seed), output_to_memory(), output_to_memory(), kinds[kind].format, false,
        kinds[kind].is_sure};
    struct names *names = allocate(1, sizeof *names);
    kinds[kind].make(&sheet, names);
    free(names);
    return sheet;
}

const char *sheet_kind_name(uint32_t kind)
{
    return kinds[kind].name;
}

void sheet_free(struct sheet *sheet)
{
    output_close(sheet->cells);
    output_close(sheet->expected);
}
