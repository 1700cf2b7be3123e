#include "mtv-links/tabulate.h"

#include <math.h>
#include <string.h>

enum {
    ROWS_PER_STRATUM =
        12, /* in smaller strata the expected rows copy the observed ones, and links are lost */
    MOST_STRATA = 1024,
    STRIDE = MOST_LINES + 1,
};

/* The stratum of a row is offsets[0][codes[0][row]] + offsets[1][codes[1][row]]. */
struct strata {
    const uint16_t *codes[2];
    uint16_t *offsets[2];
    uint32_t count;
};

/* Rows that are empty in a given variable form strata too. Of two, the one with fewer values chooses first.
 */
static struct strata stratify(const struct study *study, struct given given)
{
    const bool is_pair = given.variables[1] != NO_VARIABLE;
    const struct column *one = study->variables[given.variables[0]].column;
    const struct column *other = study->variables[given.variables[is_pair]].column;
    const struct column *columns[] = {one->count < other->count ? one : other,
                                      one->count < other->count ? other : one};
    const uint32_t most = MIN(MOST_STRATA, study->row_count / ROWS_PER_STRATUM);
    struct strata strata = {.count = 1};
    for (uint32_t i = 0, groups = 1; i < 2; i++) {
        strata.codes[i] = columns[i]->codes;
        strata.offsets[i] = allocate(columns[i]->count + 1, sizeof *strata.offsets[i]);
        if (i == 0 && !is_pair)
            continue;
        groups = column_group(columns[i], MAX(2, i == 0 ? (uint32_t)sqrt(most) : most / groups),
                              strata.offsets[i]);
        for (uint32_t code = 0; code <= columns[i]->count; code++)
            strata.offsets[i][code] = (uint16_t)(strata.offsets[i][code] * strata.count);
        strata.count *= groups + 1;
    }
    return strata;
}

/* `margins` has a stratum's rows by code of the first variable, and then by code of the second. */
static void add_expected(struct cross_table *table, const uint32_t *margins)
{
    const uint32_t height = table->axes[0].size;
    const uint32_t width = table->axes[1].size;
    double columns[MOST_LINES];
    double rows = 0;
    for (uint32_t j = 0; j < width; j++) {
        columns[j] = margins[height + 2 + j];
        rows += columns[j];
    }
    for (uint32_t i = 0; i < height && rows > 0; i++) {
        const double share = margins[1 + i] / rows;
        for (uint32_t j = 0; j < width && share > 0; j++)
            table->expected[i * width + j] += share * columns[j];
    }
}

uint64_t tabulate(const struct study *study, const uint32_t *ends, struct given given,
                  struct cross_table *table)
{
    const uint8_t *first = study->variables[ends[0]].codes;
    const uint8_t *second = study->variables[ends[1]].codes;
    table->axes[0] = study->variables[ends[0]].axis;
    table->axes[1] = study->variables[ends[1]].axis;
    const uint32_t row_count = study->row_count;
    const size_t height = table->axes[0].size;
    const size_t width = table->axes[1].size;
    const size_t span = height + width + 2;
    const bool is_plain = given.variables[0] == NO_VARIABLE;
    const struct strata strata = is_plain ? (struct strata){.count = 1} : stratify(study, given);
    uint32_t *counts = allocate((height + 1) * STRIDE + strata.count * span, sizeof *counts);
    uint32_t *margins = counts + (height + 1) * STRIDE;
    if (is_plain) {
        for (uint32_t row = 0; row < row_count; row++)
            counts[first[row] * STRIDE + second[row]]++;
    } else {
        for (uint32_t row = 0; row < row_count; row++) {
            const size_t a = first[row];
            const size_t b = second[row];
            uint32_t *stratum = margins + span * (size_t)(strata.offsets[0][strata.codes[0][row]] +
                                                          strata.offsets[1][strata.codes[1][row]]);
            counts[a * STRIDE + b]++;
            stratum[a] += b != 0;
            stratum[height + 1 + b] += a != 0;
        }
    }
    for (size_t a = 1, cell = 0; a <= height; a++) {
        for (size_t b = 1; b <= width; b++, cell++) {
            table->observed[cell] = counts[a * STRIDE + b];
            table->expected[cell] = 0;
            margins[a] += is_plain ? counts[a * STRIDE + b] : 0;
            margins[height + 1 + b] += is_plain ? counts[a * STRIDE + b] : 0;
        }
    }
    for (size_t stratum = 0; stratum < strata.count; stratum++)
        add_expected(table, margins + stratum * span);
    free(counts);
    free(strata.offsets[0]);
    free(strata.offsets[1]);
    return 2 * (uint64_t)row_count + (strata.count / 8 + 16) * height * width;
}
