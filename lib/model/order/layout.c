#include "model/order/layout.h"

#include "base/memory.h"

/* A rule holds with confidence c if [both sides] - c * [left side] has the mean 0. */
static uint32_t make_terms(const struct constraint *constraint, uint32_t feature, struct term *terms)
{
    if (!constraint_is_rule(constraint)) {
        terms[0] = (struct term){constraint->itemset, feature, 1};
        return 1;
    }
    terms[0] = (struct term){constraint->itemset, feature, -constraint->frequency};
    terms[1] = (struct term){itemset_union(constraint->itemset, constraint->consequent), feature, 1};
    return 2;
}

struct layout *layout_new(const struct background *background, struct indices listed,
                          const struct constraint *all, struct indices members,
                          const struct constraint *added, uint32_t added_number)
{
    const uint32_t count = members.count + (added != NULL);
    struct layout *layout = allocate(1, sizeof *layout);
    layout->members = (struct indices){allocate(count, sizeof(uint32_t)), count};
    layout->constraints = allocate(count, sizeof(const struct constraint *));
    layout->terms = allocate(count, 2 * sizeof *layout->terms);
    uint32_t term_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        layout->members.at[i] = i < members.count ? members.at[i] : added_number;
        layout->constraints[i] = i < members.count ? &all[members.at[i]] : added;
        term_count += make_terms(layout->constraints[i], i, layout->terms + term_count);
    }
    layout->links = links_new(background, listed, layout->terms, term_count);
    layout->order = order_new(&layout->links);
    return layout;
}

void layout_free(struct layout *layout)
{
    if (layout == NULL)
        return;
    for (uint32_t term = 1; term < layout->links.term_count; term++) {
        if (layout->terms[term].feature == layout->terms[term - 1].feature)
            free(layout->terms[term].itemset.literals); /* both sides of a rule */
    }
    order_free(&layout->order);
    links_free(&layout->links);
    free(layout->members.at);
    free(layout->constraints);
    free(layout->terms);
    free(layout);
}

bool layout_measure(struct layout *layout, uint32_t most)
{
    return order_measure(&layout->order, 0, layout->links.node_count - 1, most);
}
