/*
 * Where the quadrature of a trend over a region must be cut, at any level of refinement.
 *
 * Panels divide each axis into stretches over which a smooth trend varies little. They are finer
 * where the points crowd, because a fitted intensity peaks there, and next to creases.
 */
#ifndef CORE_TREND_MESH_H
#define CORE_TREND_MESH_H

#include "core/pattern/pattern.h"
#include "core/trend/approach.h"
#include "core/trend/creases.h"
#include "core/trend/overlay.h"

typedef struct Axis
{
    Cuts panels;
    Cuts slivers; /* further cuts, between which a single node will do at first */
} Axis;

typedef struct Mesh
{
    const Region *region;
    const Trend *trend;
    bool smooth; /* the trend varies between the borders of its covariates */
    bool exact;  /* refinement would change nothing */
    bool kinked; /* borders or creases cross each other at heights that are not cut */
    Creases creases;
    Axis x, y;
    Approach *approaches;   /* for each covariate */
    const Overlay *overlay; /* of a Gibbs model; set it after mesh_build */

    /* If these are set, the nodes are just the centres of the pixels that have an area. */
    PixelGrid pixels;
    const double *pixel_areas;
} Mesh;

Status mesh_build(Job *job, const Region *region, const Trend *trend, const Points *points,
                  Mesh *mesh);

/* Cuts it further, so that each node stands for a part of just one cell. */
Status mesh_cut_at_lattice(Job *job, const PixelGrid *lattice, Mesh *mesh);

/* The heights between which an integral along a horizontal line changes smoothly, or nearly so. */
Status mesh_cut_heights(Job *job, const Mesh *mesh, int level, Cuts *cuts);

/* The pieces of a horizontal line within which the trend is smooth. The batch is scratch. */
Status mesh_cut_line(Job *job, const Mesh *mesh, const ScanLine *line, Batch *batch, Cuts *cuts);

#endif
