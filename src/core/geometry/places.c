#include "core/geometry/places.h"

/* Only counts them if `leaves` is NULL. */
static size_t
append_leaves(const Tree *tree, const TreeNode *node, const TreeNode **leaves, size_t count)
{
    for (; node->children != 0; node = &tree->nodes[node->children + 1])
        count = append_leaves(tree, &tree->nodes[node->children], leaves, count);
    if (leaves != NULL)
        leaves[count] = node;
    return count + 1;
}

Status
list_leaves(Job *job, const Tree *tree, const TreeNode ***leaves, size_t *count)
{
    *count = tree->count > 0 ? append_leaves(tree, tree->nodes, NULL, 0) : 0;
    TRY(JOB_ASSIGN(job, *leaves, job_allocate(job, *count, sizeof(const TreeNode *))));
    if (*count > 0)
        (void) append_leaves(tree, tree->nodes, *leaves, 0);
    return job_poll(job);
}

void
places_of_leaf(const Tree *tree, const TreeNode *leaf, const bool *chosen, Places *places)
{
    size_t count = 0;

    for (uint32_t i = leaf->first; i < leaf->end; i++)
    {
        places->x[count] = tree->x[i];
        places->y[count] = tree->y[i];
        places->position[count] = i;
        count += chosen == NULL || chosen[tree->index[i]];
    }
    places->count = count;
    places->box = leaf->box;
    places->home = leaf;
    places_pad(places);
}

void
places_pad(Places *places)
{
    for (size_t i = places->count; i % SIMD_PADDING != 0; i++)
    {
        places->x[i] = places->x[i - 1];
        places->y[i] = places->y[i - 1];
        places->position[i] = places->home != NULL ? places->position[i - 1] : 0;
    }
}
