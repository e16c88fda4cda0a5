/* The edges of a shape, indexed so that queries need not scan them. */
#ifndef CORE_GEOMETRY_EDGES_H
#define CORE_GEOMETRY_EDGES_H

#include "core/geometry/shape.h"
#include "core/geometry/tree.h"

/* A lone point is an edge of no length. */
typedef struct Edge
{
    double x0, y0, x1, y1;
} Edge;

typedef struct EdgeIndex
{
    size_t count;
    Edge *edges; /* in the tree's order, so a leaf holds edges[first] up to edges[end] */
    Tree tree;
} EdgeIndex;

Status edge_index_build(Job *job, const Shape *shape, EdgeIndex *index);

static inline Box
edge_box(const Edge *edge)
{
    return box_union(box_of_point(edge->x0, edge->y0), box_of_point(edge->x1, edge->y1));
}

static inline double
edge_distance_squared(const Edge *edge, double x, double y)
{
    double ex = edge->x1 - edge->x0, ey = edge->y1 - edge->y0;
    double px = x - edge->x0, py = y - edge->y0;
    double along = px * ex + py * ey, length_squared = ex * ex + ey * ey;

    if (along <= 0)
        return px * px + py * py;
    if (along >= length_squared)
        return square(x - edge->x1) + square(y - edge->y1);
    return square(px * ey - py * ex) / length_squared;
}

/* Whether the horizontal line at y crosses the edge, which owns its lower end but not its upper. */
static inline bool
edge_crosses(const Edge *edge, double y)
{
    return (edge->y0 <= y) != (edge->y1 <= y);
}

static inline double
edge_x_at(const Edge *edge, double y)
{
    return edge->x0 + (y - edge->y0) / (edge->y1 - edge->y0) * (edge->x1 - edge->x0);
}

/* The distance to the nearest edge, or `limit` if that is less. A low limit saves time. */
double edge_index_distance(const EdgeIndex *index, double x, double y, double limit);

/* Hands out, one by one, the edges in the leaves near a box: all that are near, and some others. */
typedef struct EdgeSearch
{
    TreeSearch leaves;
    const Edge *edges, *next, *end;
} EdgeSearch;

static inline void
edge_search_begin(EdgeSearch *search, const EdgeIndex *index, Box query)
{
    tree_search_begin(&search->leaves, &index->tree, query);
    search->edges = search->next = search->end = index->edges;
}

static inline const Edge *
edge_search_next(EdgeSearch *search, double radius_squared)
{
    if (search->next == search->end)
    {
        const TreeNode *leaf = tree_search_next(&search->leaves, radius_squared);

        if (leaf == NULL)
            return NULL;
        search->next = search->edges + leaf->first;
        search->end = search->edges + leaf->end;
    }
    return search->next++;
}

#endif
