#include "model/merge.h"

#include "base/memory.h"

#include <math.h>

/* A lone variable, or a run of a group's levels that no term leads into or out of. */
struct part {
    const struct group *group;
    uint32_t variable;                    /* if it is lone */
    uint32_t first, end;                  /* its levels */
    uint32_t first_touched, last_touched; /* those that the new constraint has */
    uint64_t states;
};

struct parts {
    struct part *at;
    uint32_t count;
};

static struct part part_around(struct home home, uint32_t variable)
{
    struct part part = {home.group, variable, home.level, home.level + 1, home.level, home.level, 1};
    if (home.group == NULL)
        return part;
    const uint32_t *widths = home.group->widths;
    for (; widths[part.first] > 1; part.first--)
        part.states += widths[part.first];
    for (; widths[part.end] > 1; part.end++)
        part.states += widths[part.end];
    return part;
}

static struct part *part_holding(struct parts parts, struct home home)
{
    for (struct part *part = parts.at; home.group != NULL && part < parts.at + parts.count; part++) {
        if (part->group == home.group && part->first <= home.level && home.level < part->end)
            return part;
    }
    return NULL;
}

static bool has_lone(struct parts parts, uint32_t variable)
{
    for (uint32_t i = 0; i < parts.count; i++) {
        if (parts.at[i].group == NULL && parts.at[i].variable == variable)
            return true;
    }
    return false;
}

/* The largest part comes first. */
static struct parts touched_parts(const struct distribution *distribution, const struct constraint *added)
{
    struct parts parts = {allocate(constraint_size(added), sizeof(struct part)), 0};
    for (uint32_t i = 0; i < constraint_size(added); i++) {
        const uint32_t variable = distribution->background.variables.of_item[constraint_item(added, i)];
        const struct home home = distribution->homes[variable];
        struct part *part = part_holding(parts, home);
        if (part != NULL) {
            part->first_touched = MIN(part->first_touched, home.level);
            part->last_touched = MAX(part->last_touched, home.level);
        } else if (!has_lone(parts, variable)) {
            const struct part found = part_around(home, variable);
            const bool is_largest = parts.count == 0 || found.states > parts.at[0].states;
            parts.at[parts.count++] = is_largest ? parts.at[0] : found;
            parts.at[0] = is_largest ? found : parts.at[0];
        }
    }
    return parts;
}

/* The level of `host` before which the other parts go. There their states multiply with the host's, and the
 * new constraint widens the levels between that place and the nearest one that it has. */
static uint32_t choose_place(const struct part *host, uint64_t guest_states)
{
    if (host->group == NULL)
        return host->end;
    const uint32_t *widths = host->group->widths;
    double detour = 0;
    for (uint32_t level = host->first + 1; level <= host->first_touched; level++)
        detour += pow(widths[level], 2);
    uint32_t best = host->first;
    double best_cost = INFINITY;
    for (uint32_t level = host->first; level <= host->end; level++) {
        if (level > host->first && level <= host->first_touched)
            detour -= pow(widths[level], 2);
        const double cost = detour + pow(widths[level], 2) * (double)guest_states;
        if (cost <= best_cost) {
            best = level;
            best_cost = cost;
        }
        if (level > host->last_touched)
            detour += pow(widths[level], 2);
    }
    return best;
}

static void list_levels(const struct part *part, uint32_t first, uint32_t end, struct indices *listed)
{
    for (uint32_t level = first; level < end; level++)
        indices_push(listed,
                     part->group != NULL ? part->group->trellis.levels[level].variable : part->variable);
}

static void list_parts(struct parts parts, struct indices *listed)
{
    uint64_t guest_states = 0;
    for (uint32_t i = 1; i < parts.count; i++)
        guest_states += parts.at[i].states;
    const struct part *host = &parts.at[0];
    const uint32_t place = choose_place(host, guest_states);
    list_levels(host, host->first, place, listed);
    for (uint32_t i = 1; i < parts.count; i++)
        list_levels(&parts.at[i], parts.at[i].first, parts.at[i].end, listed);
    list_levels(host, place, host->end, listed);
}

static bool is_first_of_group(struct parts parts, uint32_t index)
{
    for (uint32_t i = 0; i < index; i++) {
        if (parts.at[i].group == parts.at[index].group)
            return false;
    }
    return true;
}

/* Lists a group's members, and its levels that are in none of the parts. */
static void list_rest(struct parts parts, struct home home, struct indices *listed, struct indices *members)
{
    const struct group *group = home.group;
    for (uint32_t member = 0; member < group->members.count; member++)
        indices_push(members, group->members.at[member]);
    for (home.level = 0; home.level < group->trellis.level_count; home.level++) {
        if (part_holding(parts, home) == NULL)
            indices_push(listed, group->trellis.levels[home.level].variable);
    }
}

struct layout *merge_layout(const struct distribution *distribution, const struct constraint *added,
                            const uint32_t *ranks)
{
    const struct variables *variables = &distribution->background.variables;
    struct indices listed = {reallocate(NULL, variables->count, sizeof(uint32_t)), 0};
    struct indices members = {reallocate(NULL, distribution->constraint_count, sizeof(uint32_t)), 0};
    const struct parts parts = touched_parts(distribution, added);
    list_parts(parts, &listed);
    for (uint32_t i = 0; i < parts.count; i++) {
        if (parts.at[i].group != NULL && is_first_of_group(parts, i))
            list_rest(parts, distribution->homes[parts.at[i].variable], &listed, &members);
    }
    if (ranks != NULL)
        indices_sort_by(listed, ranks);

    struct layout *layout = layout_new(variables, listed, distribution->constraints, members, added,
                                       distribution->constraint_count);
    free(parts.at);
    free(members.at);
    free(listed.at);
    return layout;
}
