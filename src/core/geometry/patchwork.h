/*
 * The union of polygons that do not overlap, and meet only at vertices or along whole edges. Shared
 * edges cancel, and the rest are linked into rings, so no coordinate is computed. PostGIS's
 * ST_Polygon and ST_Union are not used because they take seconds on a million pixels, and cannot
 * be cancelled meanwhile.
 */
#ifndef CORE_GEOMETRY_PATCHWORK_H
#define CORE_GEOMETRY_PATCHWORK_H

#include "core/geometry/shape.h"

/* It starts as zeros. */
typedef struct Patchwork
{
    struct PatchEdge *edges;
    size_t count, capacity;
} Patchwork;

/* Adds an edge that has the interior on its left. Edges are numbered from 0 as they are added. */
Status patchwork_add_edge(Job *job, Patchwork *work, const double from[2], const double to[2]);

/* Says that two edges bound the same connected interior. */
void patchwork_connect(Patchwork *work, size_t edge, size_t other);

/* Does both for valid polygons, whichever way their rings run. */
Status patchwork_add_polygons(Job *job, Patchwork *work, const Shape *polygons);

/*
 * Gives valid polygons, and frees the patchwork. With `corners_only` they have no vertices along
 * level or upright edges, and so may no longer fit into another patchwork.
 */
Status patchwork_finish(Job *job, Patchwork *work, int32_t srid, bool corners_only,
                        Shape *polygons);

#endif
