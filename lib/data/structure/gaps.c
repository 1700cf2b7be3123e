#include "data/structure/gaps.h"

#include "base/halt.h"
#include "base/threads.h"
#include "base/union_find.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* Of a column's empty cells, the share that one cause must account for. People also skip single questions. */
#define MOST_OF_THE_EMPTY 0.9

/* Two columns are left empty together if both are empty in this share of the rows in which either is, and
 * likewise filled. */
#define TOGETHER 0.75

enum {
    PROBES = 64,    /* rows in and outside a gap that are compared before all are */
    MARK_PART = 20, /* a number that fewer than one row in so many has is no mark, but a number */
};

/* How plainly a value says "does not apply". Of two values with the same rows, the plainer one follows. */
enum sign {
    SIGN_NONE,
    SIGN_WORD,   /* "None", "Not asked" */
    SIGN_NUMBER, /* 0, -1 or 999 at an end of the column */
    SIGN_SHARED, /* such a word, or any phrase, that another column has about as often */
    SIGN_EMPTY,
};

/* The rows of one code of a column. */
struct gap {
    uint32_t column, code;
    const struct value *value;
    enum sign sign;
    uint32_t leader; /* the column that tells these rows, or NO_COLUMN */
    struct condition unless;
    bool is_whole; /* the leader tells all of them */
};

struct gaps {
    struct structure *structure;
    struct columns *columns;
    struct gap *at;
    size_t count, capacity;
    uint8_t **signs; /* by column and code: an enum sign */
};

/* log2 of the number of ways to choose `some` of the rows. */
static double bits_to_choose(double some, double rows)
{
    return some <= 0 || some >= rows ? 0
                                     : some * log2(rows / some) + (rows - some) * log2(rows / (rows - some));
}

static enum sign sign_of(const struct column *column, uint32_t code, uint32_t row_count)
{
    static const char *const words[] = {"no",    "none",    "not",     "non",
                                        "never", "without", "unknown", "nonexistent"};
    const struct value *value = &column->values[code];
    if (code == CODE_EMPTY || column->count <= 2)
        return code == CODE_EMPTY ? SIGN_EMPTY : SIGN_NONE;
    if (column->kind == COLUMN_NUMBERS) {
        const bool is_mark =
            code == 1 ? value->low <= 0 : code == column->count && fmod(value->low, 100) == 99;
        return is_mark && value->low == value->high && value->support >= row_count / MARK_PART ? SIGN_NUMBER
                                                                                               : SIGN_NONE;
    }
    for (size_t i = 0; i < LENGTH(words); i++) {
        const size_t length = strlen(words[i]);
        if (strncasecmp(value->label, words[i], length) == 0 && !islower((unsigned char)value->label[length]))
            return SIGN_WORD;
    }
    return SIGN_NONE;
}

/* Puts a label beside its like in other columns. */
static int compare_words(const void *left, const void *right)
{
    const struct value *a = (*(struct gap *const *)left)->value;
    const struct value *b = (*(struct gap *const *)right)->value;
    const int order = strcmp(a->label, b->label);
    return order != 0 ? order : (a->support > b->support) - (a->support < b->support);
}

static void mark_shared_labels(struct gaps *gaps)
{
    struct gap **words = (struct gap **)allocate(gaps->count, sizeof(struct gap *));
    size_t count = 0;
    for (size_t i = 0; i < gaps->count; i++) {
        struct gap *gap = &gaps->at[i];
        const struct column *column = &gaps->columns->at[gap->column];
        if (gap->code != CODE_EMPTY && column->count > 2 && column->kind != COLUMN_NUMBERS &&
            (gap->sign == SIGN_WORD || strchr(gap->value->label, ' ') != NULL))
            words[count++] = gap;
    }
    qsort((void *)words, count, sizeof(struct gap *), compare_words);
    for (size_t i = 1; i < count; i++) {
        if (strcmp(words[i - 1]->value->label, words[i]->value->label) == 0 &&
            words[i - 1]->value->support >= (1 - STRAY_SHARE) * words[i]->value->support)
            words[i - 1]->sign = words[i]->sign = SIGN_SHARED;
    }
    free((void *)words);
}

/* Lists the codes that have a sign, and rows enough for a match to be no chance. */
static void list_gaps(struct gaps *gaps)
{
    const struct columns *columns = gaps->columns;
    for (uint32_t i = 0; i < columns->count; i++) {
        const struct column *column = &columns->at[i];
        gaps->signs[i] = allocate(column->count + 1, sizeof **gaps->signs);
        for (uint32_t code = 0; code <= column->count && !gaps->structure->standings[i].is_left_out; code++) {
            if (bits_to_choose(column->values[code].support, columns->row_count) < gaps->structure->evidence)
                continue;
            RESERVE(gaps->at, gaps->capacity, gaps->count + 1);
            gaps->at[gaps->count++] =
                (struct gap){i, code, &column->values[code], sign_of(column, code, columns->row_count),
                             .leader = NO_COLUMN};
        }
    }
    mark_shared_labels(gaps);
    size_t kept = 0;
    for (size_t i = 0; i < gaps->count; i++) {
        gaps->signs[gaps->at[i].column][gaps->at[i].code] = (uint8_t)gaps->at[i].sign;
        if (gaps->at[i].sign != SIGN_NONE)
            gaps->at[kept++] = gaps->at[i];
    }
    gaps->count = kept;
}

/* A gap's rows, and scratch space for trying leaders. */
struct trial {
    struct indices inside, outside;
    uint32_t *hits; /* by the leader's code; all 0 between uses */
    bool *chosen;
};

/* True if a few rows show that the column's values in the gap are those outside it too. */
static bool is_plainly_mixed(const struct trial *trial, const uint16_t *codes)
{
    const size_t count = MIN(PROBES, MIN(trial->inside.count, trial->outside.count));
    const size_t step = trial->inside.count / MAX(count, 1);
    const size_t other_step = trial->outside.count / MAX(count, 1);
    size_t shared = 0;
    for (size_t i = 0; i < count; i++)
        trial->hits[codes[trial->inside.at[i * step]]]++;
    for (size_t i = 0; i < count; i++) {
        uint32_t *hits = &trial->hits[codes[trial->outside.at[i * other_step]]];
        shared += hits != trial->hits && *hits > 0;
        *hits -= *hits > 0;
    }
    for (size_t i = 0; i < count; i++)
        trial->hits[codes[trial->inside.at[i * step]]] = 0;
    return shared > PROBES / 4;
}

/* Chooses the leader's values whose rows lie in the gap. Returns the share of the gap that they cover, or 0
 * if they could by chance, or make no condition. `*sign` becomes the plainest of their signs. */
static double choose_values(const struct gaps *gaps, const struct trial *trial, uint32_t leader,
                            enum sign *sign)
{
    const struct column *column = &gaps->columns->at[leader];
    for (uint32_t i = 0; i < trial->inside.count; i++)
        trial->hits[column->codes[trial->inside.at[i]]]++;
    double covered = 0;
    uint32_t values = 0;
    uint32_t runs = 0;
    for (uint32_t code = 1; code <= column->count; code++) {
        trial->chosen[code] = trial->hits[code] >= (1 - STRAY_SHARE) * column->values[code].support;
        if (!trial->chosen[code])
            continue;
        covered += trial->hits[code];
        values++;
        runs += !trial->chosen[code - 1];
        *sign = MAX(*sign, (enum sign)gaps->signs[leader][code]);
    }
    const double rows = gaps->columns->row_count - column->values[CODE_EMPTY].support;
    const double gap = trial->inside.count - trial->hits[CODE_EMPTY];
    memset(trial->hits, 0, (column->count + 1) * sizeof *trial->hits);
    const bool is_ordered = column_is_ordered(column);
    const double naming = (is_ordered ? 2 : values) * log2(column->count + 1);
    return (is_ordered && runs > 1) || values == column->count ||
                   bits_to_choose(covered, rows) - naming < gaps->structure->evidence
               ? 0
               : covered / gap;
}

/* Leaders come in this order, which keeps two columns from leading each other. */
static uint64_t precedence(const struct gaps *gaps, uint32_t column, enum sign sign)
{
    return ((uint64_t)sign * (CODE_LIMIT + 1) + gaps->columns->at[column].count) * COLUMN_LIMIT + column;
}

static void try_leaders(const struct gaps *gaps, struct gap *gap, const struct trial *trial)
{
    uint64_t best = precedence(gaps, gap->column, gap->sign);
    for (uint32_t leader = 0; leader < gaps->columns->count; leader++) {
        const struct column *column = &gaps->columns->at[leader];
        if (leader == gap->column || gaps->structure->standings[leader].is_left_out ||
            (gap->code != CODE_EMPTY && structure_fixes(gaps->structure, leader, gap->column)) ||
            is_plainly_mixed(trial, column->codes))
            continue;
        enum sign sign = SIGN_NONE;
        const double cover = choose_values(gaps, trial, leader, &sign);
        if (cover < (gap->code == CODE_EMPTY ? MOST_OF_THE_EMPTY : 1 - STRAY_SHARE) ||
            (sign == SIGN_SHARED && gap->code != CODE_EMPTY) || precedence(gaps, leader, sign) > best)
            continue;
        best = precedence(gaps, leader, sign);
        condition_free(&gap->unless);
        gap->unless = condition_of_values(column, trial->chosen);
        gap->leader = leader;
        gap->is_whole = cover >= 1 - STRAY_SHARE;
    }
}

static void find_leader(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct gaps *gaps = context;
    struct gap *gap = &gaps->at[index];
    if (halt_requested() != HALT_NONE || (gap->column == gaps->structure->kept && gap->code != CODE_EMPTY))
        return;
    const uint32_t row_count = gaps->columns->row_count;
    uint32_t most_values = 0;
    for (uint32_t i = 0; i < gaps->columns->count; i++)
        most_values = MAX(most_values, gaps->columns->at[i].count);
    uint32_t *rows = allocate(row_count, sizeof *rows);
    struct trial trial = {{rows, 0},
                          {rows + gap->value->support, 0},
                          allocate(most_values + 1, sizeof *trial.hits),
                          allocate(most_values + 1, sizeof *trial.chosen)};
    const uint16_t *codes = gaps->columns->at[gap->column].codes;
    for (uint32_t row = 0; row < row_count; row++)
        indices_push(codes[row] == gap->code ? &trial.inside : &trial.outside, row);
    try_leaders(gaps, gap, &trial);
    free(rows);
    free(trial.hits);
    free(trial.chosen);
}

/* A bit for each row that is empty, in `word_count` words for each of the gaps. */
static uint64_t *mark_empty_rows(const struct gaps *gaps, struct indices open, size_t word_count)
{
    uint64_t *words = allocate(open.count * word_count, sizeof *words);
    for (size_t i = 0; i < open.count; i++) {
        const uint16_t *codes = gaps->columns->at[gaps->at[open.at[i]].column].codes;
        for (uint32_t row = 0; row < gaps->columns->row_count; row++)
            words[i * word_count + row / 64] |= (uint64_t)(codes[row] == CODE_EMPTY) << (row % 64);
    }
    return words;
}

/* `sum` is that of the two columns' empty rows. */
static bool are_empty_together(const uint64_t *one, const uint64_t *other, double sum, uint32_t row_count)
{
    double left =
        MIN(sum, 2.0 * row_count - sum) * (1 - TOGETHER) / (1 + TOGETHER); /* rows that may differ */
    for (uint32_t word = 0; word <= row_count / 64 && left >= 0; word++)
        left -= __builtin_popcountll(one[word] ^ other[word]);
    return left >= 0;
}

/* Joins the columns that are empty together into blocks, apart from those whose leader tells all of it. */
static void find_skipped_blocks(const struct gaps *gaps)
{
    for (uint32_t i = 0; i < gaps->columns->count; i++)
        gaps->structure->standings[i].block = i;
    struct indices open = {allocate(gaps->count, sizeof *open.at), 0};
    for (uint32_t i = 0; i < gaps->count; i++) {
        if (gaps->at[i].code == CODE_EMPTY && !gaps->at[i].is_whole)
            indices_push(&open, i);
    }
    uint32_t *blocks = indices_below(open.count).at;
    const size_t word_count = gaps->columns->row_count / 64 + 1;
    uint64_t *words = mark_empty_rows(gaps, open, word_count);
    for (uint32_t i = 0; i < open.count && halt_requested() == HALT_NONE; i++) {
        for (uint32_t j = 0; j < i; j++) {
            const double sum =
                (double)gaps->at[open.at[i]].value->support + gaps->at[open.at[j]].value->support;
            if (are_empty_together(words + i * word_count, words + j * word_count, sum,
                                   gaps->columns->row_count))
                union_join(blocks, i, j);
        }
    }
    for (uint32_t i = 0; i < open.count; i++) {
        const struct gap *gap = &gaps->at[open.at[i]];
        const uint32_t first = gaps->at[open.at[union_find(blocks, i)]].column;
        bool *has_own_gaps = &gaps->structure->standings[first].has_own_gaps;
        *has_own_gaps = (first == gap->column || *has_own_gaps) && gap->leader == NO_COLUMN;
        gaps->structure->standings[gap->column].block = first;
    }
    for (uint32_t i = 0; i < open.count; i++) {
        for (uint32_t j = i + 1; j < open.count && blocks[i] == i; j++) {
            const uint32_t first = gaps->at[open.at[i]].column;
            const uint32_t second = gaps->at[open.at[j]].column;
            if (union_find(blocks, j) == i && !structure_fixes(gaps->structure, first, second) &&
                !structure_fixes(gaps->structure, second, first))
                structure_add(gaps->structure, RELATION_EMPTY, first, second);
        }
    }
    free(words);
    free(blocks);
    free(open.at);
}

static void empty_cells(struct column *column, uint32_t code, uint32_t row_count)
{
    for (uint32_t row = 0; row < row_count; row++)
        column->codes[row] = column->codes[row] == code ? CODE_EMPTY : column->codes[row];
    column->values[CODE_EMPTY].support += column->values[code].support;
    column->values[code].support = 0;
}

void explain_gaps(struct structure *structure, struct columns *columns)
{
    struct gaps gaps = {structure, columns,
                        .signs = (uint8_t **)allocate(columns->count, sizeof *gaps.signs)};
    list_gaps(&gaps);
    parallel_for(gaps.count, find_leader, &gaps);
    find_skipped_blocks(&gaps);
    const struct gap *last = NULL;
    for (size_t i = 0; i < gaps.count; i++) {
        struct gap *gap = &gaps.at[i];
        if (gap->leader == NO_COLUMN)
            continue;
        if (last == NULL || last->column != gap->column || last->leader != gap->leader)
            structure_add(structure, RELATION_APPLIES, gap->leader, gap->column)->unless = gap->unless;
        else
            condition_free(&gap->unless);
        last = gap;
        if (gap->code != CODE_EMPTY) {
            structure->at[structure->count - 1].has_mark = true;
            empty_cells(&columns->at[gap->column], gap->code, columns->row_count);
            structure->standings[gap->column].has_own_gaps = false;
        }
    }
    for (uint32_t i = 0; i < columns->count; i++)
        free(gaps.signs[i]);
    free((void *)gaps.signs);
    free(gaps.at);
}
