/*
 * Integrals of a trend's functions over a region, by scan lines.
 *
 * Horizontal lines stand at Gauss nodes between the mesh's heights. The parts of each line in the
 * region are cut as the mesh says, and each piece gets Gauss nodes of its own, or just one if the
 * trend is constant on it. So all nodes lie in the region, with positive weights that add up to
 * its area, and their number does not grow with the number of points. Each level doubles the nodes
 * along both axes.
 *
 * Each node comes once for each of the trend's types, so an integral is a total over them.
 *
 * A small quadrature is evaluated once and kept. A large one is made anew for each sum. With an
 * overlay (overlay.h), kept nodes that agree in all functions are merged, so few may be kept. If
 * the trend depends on zones alone, the nodes in each combination of levels, a class, become one.
 */
#ifndef CORE_TREND_QUADRATURE_H
#define CORE_TREND_QUADRATURE_H

#include "core/numeric/gauss_legendre.h"
#include "core/trend/kept_nodes.h"
#include "core/trend/mesh.h"

typedef struct Quadrature
{
    const Mesh *mesh;
    int level;
    size_t line_count; /* a constant trend counts as one line, and a row of pixels as one */
    QuadratureNode *lines;
    size_t lines_per_chunk;

    size_t class_count;
    double
        *class_areas; /* followed by the count of nodes that they stand for, and the missing area */

    KeptNodes kept; /* none for a large one */

    /* Known after the first sum. Nodes where a covariate has no value are left out. */
    double node_count;
    double missing_area;
} Quadrature;

/* The trend's basis must not change while the quadrature is in use. */
Status quadrature_build(Job *job, const Mesh *mesh, int level, Quadrature *quadrature);
void quadrature_free(Job *job, Quadrature *quadrature);

/* Adds the share of `count` nodes to the sums. It runs on any thread. */
typedef void (*Integrand)(const Job *job, const void *context, BatchRow *design, size_t count,
                          double *sums);

/* Sets `width` totals. Fails if a term is undefined at a node. */
Status quadrature_sum(Job *job, Quadrature *quadrature, Integrand integrand, const void *context,
                      size_t width, double *totals);

/* Takes an evaluated batch of nodes, with their places and covariates. */
typedef Status (*NodeVisitor)(Job *job, void *context, const Quadrature *quadrature, Batch *batch);

/* Goes once over the nodes of level 0, on this thread. Fails as quadrature_sum does. */
Status quadrature_visit(Job *job, const Mesh *mesh, NodeVisitor visitor, void *context);

/* The same on any level. The quadrature comes with just its mesh and level, and gets its counts. */
Status quadrature_visit_level(Job *job, Quadrature *quadrature, NodeVisitor visitor, void *context);

#endif
