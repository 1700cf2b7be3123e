#include "data/tree.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { SIZE_WORD = 2, FIRST_LITERAL_WORD = 3 };

struct ranked {
    double frequency;
    uint32_t literal;
};

static int compare_ranked(const void *a, const void *b)
{
    const struct ranked *left = a;
    const struct ranked *right = b;
    if (left->frequency != right->frequency)
        return left->frequency < right->frequency ? -1 : 1;
    return (left->literal > right->literal) - (left->literal < right->literal);
}

struct tree *tree_new(const struct margins *margins, uint32_t item_count)
{
    struct ranked *ranked = allocate(item_count, sizeof *ranked);
    for (uint32_t item = 0; item < item_count; item++)
        ranked[item] = (struct ranked){isnan(margins->frequencies[item]) ? 1 : margins->frequencies[item],
                                       literal_present(item)};
    qsort(ranked, item_count, sizeof *ranked, compare_ranked);

    struct tree *tree = allocate(1, sizeof *tree);
    tree->root.support = margins->rows;
    tree->ranks = allocate(item_count, 2 * sizeof *tree->ranks);
    for (uint32_t rank = 0; rank < item_count; rank++) {
        tree->ranks[ranked[rank].literal] = rank;
        tree->ranks[literal_absent(literal_item(ranked[rank].literal))] = 2 * item_count - 1 - rank;
    }
    free(ranked);
    return tree;
}

size_t node_clear(struct node *node)
{
    size_t count = node->child_count;
    for (uint32_t i = 0; i < node->child_count; i++)
        count += node_clear(&node->children[i]);
    free(node->children);
    node->children = NULL;
    node->child_count = 0;
    return count;
}

void tree_free(struct tree *tree)
{
    if (tree == NULL)
        return;
    node_clear(&tree->root);
    free(tree->ranks);
    free(tree);
}

void tree_input_set_support(struct tree_input *input, size_t offset, uint64_t support)
{
    memcpy(input->words + offset, &support, sizeof support);
}

void tree_input_add(struct tree_input *input, struct itemset itemset, uint64_t support)
{
    RESERVE(input->words, input->capacity, input->used + FIRST_LITERAL_WORD + itemset.size);
    uint32_t *record = input->words + input->used;
    tree_input_set_support(input, input->used, support);
    record[SIZE_WORD] = itemset.size;
    for (uint32_t i = 0; i < itemset.size; i++)
        record[FIRST_LITERAL_WORD + i] = itemset.literals[i];
    input->used += FIRST_LITERAL_WORD + itemset.size;
    input->count++;
}

struct itemset tree_input_next(const struct tree_input *input, size_t *offset, uint64_t *support)
{
    uint32_t *record = input->words + *offset;
    memcpy(support, record, sizeof *support);
    *offset += FIRST_LITERAL_WORD + record[SIZE_WORD];
    return (struct itemset){record + FIRST_LITERAL_WORD, record[SIZE_WORD]};
}

static int compare_records(const void *a, const void *b)
{
    uint32_t *left = *(uint32_t *const *)a;
    uint32_t *right = *(uint32_t *const *)b;
    const int order = itemset_compare((struct itemset){left + FIRST_LITERAL_WORD, left[SIZE_WORD]},
                                      (struct itemset){right + FIRST_LITERAL_WORD, right[SIZE_WORD]});
    return order != 0 ? order : (left > right) - (left < right);
}

/* True if each grandchild through `child` has a later sibling of `child` with its literal, and at least its
 * support. */
static bool is_covered(const struct node *child, const struct node *end)
{
    const struct node *sibling = child + 1;
    for (const struct node *below = child->children; below < child->children + child->child_count; below++) {
        while (sibling < end && sibling->literal != below->literal)
            sibling++;
        if (sibling == end || sibling->support < below->support || child->support < below->support)
            return false;
    }
    return child->is_regular;
}

/* Builds a node from sorted records of ranks, whose first `depth` ranks are its path. */
static void build(struct node *node, uint32_t *const *records, size_t count, uint32_t depth,
                  const uint32_t *literals)
{
    node->is_expanded = node->is_regular = true;
    node->is_listed = count > 0 && records[0][SIZE_WORD] == depth;
    if (node->is_listed)
        memcpy(&node->support, records[0], sizeof node->support);
    for (; count > 0 && records[0][SIZE_WORD] == depth; count--)
        records++;
    const uint32_t word = FIRST_LITERAL_WORD + depth;
    for (size_t i = 0; i < count; i++)
        node->child_count += i == 0 || records[i][word] != records[i - 1][word];
    if (count == 0)
        return;

    struct node *child = node->children = allocate(node->child_count, sizeof *child);
    for (size_t first = 0, end = 0; first < count; first = end, child++) {
        while (end < count && records[end][word] == records[first][word])
            end++;
        child->literal = literals[records[first][word]];
        build(child, records + first, end - first, depth + 1, literals);
        node->support = node->is_listed ? node->support : MAX(node->support, child->support);
    }
    for (const struct node *each = node->children; each < child; each++)
        node->is_regular = node->is_regular && is_covered(each, child);
}

void tree_fill(struct tree *tree, struct tree_input *input)
{
    uint32_t **records = allocate(input->count, sizeof *records);
    size_t capacity = 1;
    uint32_t *literals = allocate(capacity, sizeof *literals); /* by rank */
    for (size_t i = 0, offset = 0; i < input->count; i++) {
        uint64_t support = 0;
        records[i] = input->words + offset;
        const struct itemset itemset = tree_input_next(input, &offset, &support);
        for (uint32_t *literal = itemset.literals; literal < itemset.literals + itemset.size; literal++) {
            RESERVE(literals, capacity, (size_t)tree->ranks[*literal] + 1);
            literals[tree->ranks[*literal]] = *literal;
            *literal = tree->ranks[*literal];
        }
        sort_unique(itemset.literals, itemset.size);
    }
    qsort(records, input->count, sizeof *records, compare_records);
    build(&tree->root, records, input->count, 0, literals);
    free(literals);
    free(records);
    free(input->words);
    *input = (struct tree_input){0};
}
