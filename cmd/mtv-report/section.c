#include "mtv-report/section.h"

#include "mtv-report/wording.h"

#include <math.h>

static struct part *add_part(struct section *section)
{
    struct part **end = &section->parts;
    while (*end != NULL)
        end = &(*end)->next;
    return *end = pool_allocate(1, sizeof **end);
}

void section_add_note(struct section *section, const char *note)
{
    if (note != NULL && *note != '\0')
        add_part(section)->note = note;
}

void section_add_listing(struct section *section, struct listing *listing)
{
    if (listing->count > 0)
        add_part(section)->listing = listing;
}

void section_add_chart(struct section *section, struct chart *chart)
{
    if (chart->count > 0)
        add_part(section)->chart = chart;
}

struct listing *listing_new(const char *noun, uint32_t most)
{
    struct listing *listing = pool_allocate(1, sizeof *listing);
    *listing =
        (struct listing){.noun = noun, .subject = noun, .at = pool_allocate(most, sizeof *listing->at)};
    listing->first_screen = FIRST_SCREEN;
    return listing;
}

struct finding *listing_add(struct listing *listing, const char *headline)
{
    struct finding *finding = &listing->at[listing->count++];
    *finding = (struct finding){.noun = listing->noun, .rank = listing->count, .headline = headline};
    return finding;
}

struct finding *listing_add_itemset(struct listing *listing, const struct items *items,
                                    struct itemset itemset)
{
    struct finding *finding = listing_add(listing, itemset_text(items, itemset));
    finding->names = names_of(items, itemset);
    return finding;
}

struct names names_of(const struct items *items, struct itemset itemset)
{
    const struct names names = {.at = pool_allocate(itemset.size, sizeof *names.at), .count = itemset.size};
    for (uint32_t i = 0; i < itemset.size; i++)
        names.at[i] =
            (struct name){literal_text(items, itemset.literals[i]), literal_is_absent(itemset.literals[i])};
    return names;
}

struct cell *finding_add_cell(struct finding *finding, const char *heading, double value,
                              struct figure figure)
{
    finding->cells[finding->cell_count] =
        (struct cell){heading, text_of("%s", figure.text), value, LOOK_PLAIN};
    return &finding->cells[finding->cell_count++];
}

const char *finding_figures(const struct finding *finding)
{
    const char *text = "";
    for (const struct cell *cell = finding->cells; cell < finding->cells + finding->cell_count; cell++)
        text = text_of("%s%s%s: %s", text, cell > finding->cells ? ", " : "", cell->heading, cell->text);
    return text;
}

void finding_add_verdict(struct finding *finding, enum verdict verdict, double p_value)
{
    static const struct figure figures[] = {
        [VERDICT_UNTESTED] = {"-"}, [VERDICT_CONFIRMED] = {"yes"}, [VERDICT_UNCONFIRMED] = {"no"}};
    finding->verdict = verdict;
    finding_add_cell(finding, "confirmed", -p_value, figures[verdict]);
}

const char *listing_verdicts(const struct listing *listing)
{
    uint32_t tested = 0;
    uint32_t confirmed = 0;
    for (uint32_t i = 0; i < listing->count; i++) {
        tested += listing->at[i].verdict != VERDICT_UNTESTED;
        confirmed += listing->at[i].verdict == VERDICT_CONFIRMED;
    }
    if (tested == 0)
        return "";
    return text_of("Held-out rows confirm %s of %s.", figure_whole(confirmed).text,
                   count_text(tested, listing->noun));
}

struct chart *chart_new(struct chart chart, uint32_t most)
{
    struct chart *copy = pool_allocate(1, sizeof *copy);
    *copy = chart;
    copy->marks = pool_allocate(most, sizeof *copy->marks);
    return copy;
}

struct chart_mark *chart_add(struct chart *chart, const struct finding *finding, double value)
{
    chart->marks[chart->count] = (struct chart_mark){
        .finding = finding, .value = value, .low = NAN, .high = NAN, .usual = NAN, .tested = NAN};
    return &chart->marks[chart->count++];
}
