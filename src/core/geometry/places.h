/*
 * Places that lie close together, measured together: one walk of a tree serves them all, and each
 * takes a lane of a vector. They come from a leaf of a tree, or from a tile of a lattice.
 */
#ifndef CORE_GEOMETRY_PLACES_H
#define CORE_GEOMETRY_PLACES_H

#include "core/geometry/region.h"

/* A multiple of every vector's length. */
#define MAX_PLACES 64

/* The leaf size at which a tree of points serves these searches best. */
#define PLACES_PER_LEAF 32

typedef struct Places
{
    size_t count;
    double x[MAX_PLACES], y[MAX_PLACES];
    Box box;

    /* If they are points of the tree searched: their leaf, and each one's position in the tree. */
    const TreeNode *home;
    double position[MAX_PLACES];
} Places;

/* Lists the tree's leaves, in its order. */
Status list_leaves(Job *job, const Tree *tree, const TreeNode ***leaves, size_t *count);

/* The points of a leaf; only those for which chosen[index] is true, unless `chosen` is NULL. */
void places_of_leaf(const Tree *tree, const TreeNode *leaf, const bool *chosen, Places *places);

/* Sets the spare lanes, once the rest is filled in. */
void places_pad(Places *places);

/*
 * These lower each of the MAX_PLACES distances, which start as limits, to the place's distance from
 * the nearest point other than itself, the nearest edge, or the region's boundary. Low limits save
 * time.
 */
SIMD_DECLARE(void, lower_to_nearest_point, const Places *places, const Tree *tree,
             double *distances);
SIMD_DECLARE(void, lower_to_edges, const Places *places, const EdgeIndex *index, double *distances);
SIMD_DECLARE(void, lower_to_boundary, const Places *places, const Region *region,
             double *distances);

#endif
