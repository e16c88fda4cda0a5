/*
 * A k-d tree with a tight box at every node. It indexes points, and through their midpoints also
 * edges. Its depth is logarithmic for any data, coincident points included.
 *
 * One traversal serves every query: it hands out the leaves near a box, nearer ones first, and the
 * caller may shrink the radius as it finds things.
 *
 *     tree_search_begin(&search, tree, box_of_point(x, y));
 *     while ((leaf = tree_search_next(&search, best_squared)) != NULL)
 *         for (size_t i = leaf->first; i < leaf->end; i++) ...
 */
#ifndef CORE_GEOMETRY_TREE_H
#define CORE_GEOMETRY_TREE_H

#include "core/base/job.h"
#include "core/geometry/box.h"
#include "core/numeric/interval.h"

#define TREE_MAX_DEPTH 192

typedef struct TreeNode
{
    Box box;
    uint32_t first, end; /* its points, in the tree's order */
    uint32_t children;   /* the first of two adjacent nodes; 0 in a leaf */
    uint32_t lowest_index;
} TreeNode;

typedef struct Tree
{
    size_t count;
    double *x, *y;   /* in the tree's order, and followed by SIMD_PADDING zeros */
    uint32_t *index; /* where each point stood in the input; ascending within a leaf */
    TreeNode *nodes; /* the root first */

    /* NULL in the plane. A search that ignores these finds the points' shadows on the floor. */
    double *z;              /* like x and y */
    RealInterval *z_ranges; /* of each node */
} Tree;

/* The points must ascend by x. A leaf gets at most `leaf_size`, 8 or more. */
Status tree_build(Job *job, const double *x, const double *y, size_t count, size_t leaf_size,
                  Tree *tree);

/* The same in three dimensions, unless z is NULL. */
Status tree_build_3d(Job *job, const double *x, const double *y, const double *z, size_t count,
                     size_t leaf_size, Tree *tree);

/* Makes the nodes bound these boxes, one for each point in the tree's order, not the points. */
void tree_refit(Tree *tree, const Box *boxes);

/* A copy of a value for each point in the tree's order, followed by SIMD_PADDING zeros. */
Status tree_arrange(Job *job, const Tree *tree, const double *values, double **arranged);

void tree_free(Job *job, Tree *tree);

typedef struct TreeSearch
{
    const TreeNode *nodes;
    Box query;
    size_t depth;
    struct
    {
        const TreeNode *node;
        double distance_squared;
    } pending[TREE_MAX_DEPTH];
} TreeSearch;

static inline void
tree_search_push(TreeSearch *search, const TreeNode *node, double distance_squared)
{
    search->pending[search->depth].node = node;
    search->pending[search->depth++].distance_squared = distance_squared;
}

static inline void
tree_search_begin(TreeSearch *search, const Tree *tree, Box query)
{
    search->nodes = tree->nodes;
    search->query = query;
    search->depth = 0;
    if (tree->count > 0)
        tree_search_push(search, tree->nodes, box_distance_squared(tree->nodes->box, query));
}

/* The next node, leaf or not, at most that far from the query; NULL at the end. */
static inline const TreeNode *
tree_search_next_node(TreeSearch *search, double radius_squared)
{
    while (search->depth > 0)
        if (search->pending[--search->depth].distance_squared <= radius_squared)
            return search->pending[search->depth].node;
    return NULL;
}

/* Given the two children's squared distances. */
static inline void
tree_search_push_children(TreeSearch *search, const TreeNode *child, double first, double second,
                          double radius_squared)
{
    size_t nearer = second < first;

    tree_search_push(search, &child[1 - nearer], larger(first, second));
    search->depth -= larger(first, second) > radius_squared;
    tree_search_push(search, &child[nearer], smaller(first, second));
}

/*
 * Queues the children of a node that are at most that far from the query. A caller with its own
 * reason to skip a subtree omits this.
 */
static inline void
tree_search_descend_within(TreeSearch *search, const TreeNode *node, double radius_squared)
{
    const TreeNode *child = &search->nodes[node->children];

    tree_search_push_children(search, child, box_distance_squared(child[0].box, search->query),
                              box_distance_squared(child[1].box, search->query), radius_squared);
}

/* The same in a three-dimensional tree, for a query at this z. */
static inline void
tree_search_descend_3d(TreeSearch *search, const Tree *tree, const TreeNode *node, double z,
                       double radius_squared)
{
    const TreeNode *child = &search->nodes[node->children];
    const RealInterval *range = &tree->z_ranges[node->children];
    double squared[2];

    for (size_t i = 0; i < 2; i++)
        squared[i] = box_distance_squared(child[i].box, search->query) +
                     square(clamp(z, range[i].low, range[i].high) - z);
    tree_search_push_children(search, child, squared[0], squared[1], radius_squared);
}

static inline void
tree_search_descend(TreeSearch *search, const TreeNode *node)
{
    tree_search_descend_within(search, node, INFINITY);
}

/* The next leaf at most that far from the query; NULL at the end. */
static inline const TreeNode *
tree_search_next(TreeSearch *search, double radius_squared)
{
    const TreeNode *node;

    while ((node = tree_search_next_node(search, radius_squared)) != NULL && node->children != 0)
        tree_search_descend_within(search, node, radius_squared);
    return node;
}

#endif
