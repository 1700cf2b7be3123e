#include "model/merge/merge.h"

#include "base/memory.h"
#include "model/merge/clamps.h"

#include <math.h>

static struct clamps clamps_of(const struct distribution *distribution, const struct constraint *constraint)
{
    struct clamps clamps = {0};
    const struct itemset both = itemset_union(constraint->itemset, constraint->consequent);
    clamps_add(&clamps, distribution, both, 0);
    free(both.literals);
    return clamps;
}

uint64_t merge_version(const struct distribution *distribution, const struct constraint *added)
{
    const struct clamps clamps = clamps_of(distribution, added);
    uint64_t version = 0;
    for (const struct clamp *clamp = clamps.at; clamp < clamps.at + clamps.count; clamp++)
        version = clamp->part != NULL ? MAX(version, clamp->part->version) : version;
    free(clamps.at);
    return version;
}

struct listing {
    struct indices variables;
    bool *is_listed; /* by variable */
};

static void list_variable(struct listing *listing, uint32_t variable)
{
    if (!listing->is_listed[variable])
        indices_push(&listing->variables, variable);
    listing->is_listed[variable] = true;
}

/* The level of the host before which the guests should add the fewest states. There their states multiply
 * with the host's, and the constraint widens the levels between that place and the nearest one that it has.
 */
static uint32_t choose_place(const struct part *host, struct level_range touched, uint64_t guest_states)
{
    const uint32_t *widths = host->widths;
    double detour = 0;
    for (uint32_t level = 1; level <= touched.first; level++)
        detour += pow(widths[level], 2);
    uint32_t best = 0;
    double best_cost = INFINITY;
    for (uint32_t level = 0; level <= host->trellis.level_count; level++) {
        if (level > 0 && level <= touched.first)
            detour -= pow(widths[level], 2);
        const double cost = detour + pow(widths[level], 2) * (double)guest_states;
        if (cost <= best_cost) {
            best = level;
            best_cost = cost;
        }
        if (level > touched.last)
            detour += pow(widths[level], 2);
    }
    return best;
}

/* Where the clamps touch the host, and the level of the host before which all else goes. */
struct hosting {
    const struct part *part; /* NULL if there is none */
    uint32_t level_count;
    struct level_range touched;
    uint32_t place;
};

static struct hosting hosting_of(const struct part *host, const struct clamps *clamps)
{
    if (host == NULL)
        return (struct hosting){0};
    struct level_range touched = {UINT32_MAX, 0};
    uint64_t guest_states = 0;
    for (const struct clamp *clamp = clamps->at; clamp < clamps->at + clamps->count; clamp++) {
        if (clamp->part == host) {
            touched.first = MIN(touched.first, clamp->level);
            touched.last = MAX(touched.last, clamp->level);
        } else if (clamp->part == NULL || clamp == clamps->at || clamp[-1].part != clamp->part) {
            guest_states += clamp->part != NULL ? clamp->part->states : 1;
        }
    }
    return (struct hosting){host, host->trellis.level_count, touched,
                            guest_states > 0 ? choose_place(host, touched, guest_states) : touched.first};
}

/* Before and after all that is new, the widths are the host's. Returns the levels in between. */
static struct level_range keep_widths(struct hosting host, struct order *order)
{
    const uint32_t added = order->links->node_count - host.level_count;
    const struct level_range changed = {MIN(host.touched.first, host.place),
                                        MAX(host.touched.last + 1, host.place) + added - 1};
    for (uint32_t level = 0; level <= changed.first; level++)
        order->widths[level] = host.part->widths[level];
    for (uint32_t level = changed.last + 1; level <= order->links->node_count; level++)
        order->widths[level] = host.part->widths[level - added];
    return changed;
}

/* A variable that the host shares with a guest stays where the host has it. */
static struct indices list_variables(const struct variables *variables, const struct clamps *clamps,
                                     struct hosting hosting)
{
    const struct part *host = hosting.part;
    struct listing listing = {{reallocate(NULL, variables->count, sizeof(uint32_t)), 0},
                              allocate(variables->count, sizeof(bool))};
    const uint32_t level_count = hosting.level_count;
    const uint32_t place = hosting.place;
    for (uint32_t level = 0; level < level_count; level++)
        listing.is_listed[host->trellis.levels[level].variable] = true;
    for (uint32_t level = 0; level < place; level++)
        indices_push(&listing.variables, host->trellis.levels[level].variable);
    for (const struct clamp *clamp = clamps->at; clamp < clamps->at + clamps->count; clamp++) {
        const struct part *guest = clamp->part;
        if (guest == NULL)
            list_variable(&listing, clamp->level);
        else if (guest != host && (clamp == clamps->at || clamp[-1].part != guest))
            for (uint32_t level = 0; level < guest->trellis.level_count; level++)
                list_variable(&listing, guest->trellis.levels[level].variable);
    }
    for (uint32_t level = place; level < level_count; level++)
        indices_push(&listing.variables, host->trellis.levels[level].variable);
    free(listing.is_listed);
    return listing.variables;
}

struct merger merge_parts(const struct distribution *distribution, const struct constraint *added,
                          const uint32_t *ranks)
{
    const struct variables *variables = &distribution->background.variables;
    const struct clamps clamps = clamps_of(distribution, added);
    struct parts joined = {allocate(clamps.count, sizeof(struct part *)), 0};
    struct indices members = {reallocate(NULL, distribution->constraint_count, sizeof(uint32_t)), 0};
    const struct part *host = NULL;
    for (const struct clamp *clamp = clamps.at; clamp < clamps.at + clamps.count;
         clamp = clamps_part_end(&clamps, clamp)) {
        if (clamp->part == NULL)
            continue;
        joined.at[joined.count++] = clamp->part;
        host = host == NULL || clamp->part->states > host->states ? clamp->part : host;
        for (uint32_t member = 0; member < clamp->part->members.count; member++)
            indices_push(&members, clamp->part->members.at[member]);
    }
    if (joined.count > 1)
        sort_unique(members.at, members.count);
    const struct hosting hosting = hosting_of(host, &clamps);
    const struct indices listed = list_variables(variables, &clamps, hosting);
    if (ranks != NULL)
        indices_sort_by(listed, ranks);
    struct layout *layout = layout_new(&distribution->background, listed, distribution->constraints, members,
                                       added, distribution->constraint_count);
    const struct level_range unmeasured = host != NULL && ranks == NULL
                                              ? keep_widths(hosting, &layout->order)
                                              : (struct level_range){0, listed.count - 1};
    free(listed.at);
    free(members.at);
    free(clamps.at);
    return (struct merger){layout, unmeasured, joined};
}
