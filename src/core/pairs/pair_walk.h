/*
 * The one loop over pairs of points. It finds each centre's neighbours within a radius and hands
 * them, in batches, to a visitor. Pairs are never stored.
 *
 * The points are dealt into horizontal strips, in which they stay sorted by x. A centre's
 * candidates are then one contiguous window in each nearby strip, so the cost follows the number
 * of close pairs, however clustered the points are. In three dimensions the strips are square rods,
 * stacked in layers, and distances take z in.
 */
#ifndef CORE_PAIRS_PAIR_WALK_H
#define CORE_PAIRS_PAIR_WALK_H

#include "core/pattern/pattern.h"

#define NEIGHBOUR_BATCH 4096

/* The most strips that a radius spans. */
#define MAX_STRIP_REACH 8
#define MAX_ROD_REACH 2

/* A pattern's points, arranged for walks of one radius. */
typedef struct PairIndex
{
    const Region *region;
    Box box;     /* that the points lie in */
    double area; /* that they are spread over */
    double radius;
    size_t count;
    double *x, *y;  /* strip by strip, and followed by SIMD_PADDING */
    uint32_t *rows; /* where each stands in the pattern */
    double *z;      /* like x and y; NULL in the plane */
    RealInterval z_range;
    double tolerance;
    size_t strip_count, layer_count, strips_per_layer; /* the first is the others' product */
    double strip_height;
    uint32_t *strip_starts; /* strip_count + 1 */
} PairIndex;

Status pair_index_build(Job *job, const Pattern *pattern, double radius, PairIndex *index);

/* The same for points that keep to a box, which may be a small part of their region. */
Status pair_index_build_within(Job *job, const Pattern *pattern, Box box, double radius,
                               PairIndex *index);

/* For the centres of a walk over `neighbours`: other points, in the same strips. */
Status pair_index_build_like(Job *job, const Pattern *pattern, const PairIndex *neighbours,
                             PairIndex *index);

void pair_index_free(Job *job, PairIndex *index);

/* Only in three dimensions. */
static inline Cuboid
pair_index_cuboid(const PairIndex *index)
{
    return (Cuboid){index->region->box, index->z_range};
}

/* What a visitor needs beside the distances. */
typedef enum PairDetail
{
    PAIR_ROWS = 1,
    PAIR_OFFSETS = 2
} PairDetail;

/*
 * Some of one centre's neighbours, one at least. All batches of a centre come in a row, on one
 * thread. A visitor may overwrite the arrays. They have SIMD_PADDING, zeros for the doubles.
 */
typedef struct Neighbours
{
    size_t centre; /* its row in the centres' pattern */
    double x, y, z;
    size_t count;
    double *distances;
    uint32_t *rows;  /* in the neighbours' pattern, given PAIR_ROWS */
    double *dx, *dy; /* from the centre, given PAIR_OFFSETS */
    double *dz;      /* likewise, in three dimensions */
    double *carried; /* if the walk carries numbers */

    size_t position; /* of the centre, in its index */

    /* The visitor's own: NULL at first, and kept while the job that it is given lasts. */
    void *workspace;
} Neighbours;

typedef Status (*PairVisitor)(Job *job, const void *context, Neighbours *neighbours, double *sums);

typedef struct PairWalk
{
    const PairIndex *neighbours;

    /*
     * NULL visits each unordered pair of `neighbours` once. Otherwise each of these points gets all
     * its neighbours but itself. It may be the same index as `neighbours`.
     */
    const PairIndex *centres;

    /* If the centres are some of the neighbours, in another index: their rows there. */
    const uint32_t *centre_rows;

    /* Optional, by centre's row: skip the neighbours that are no further than this. */
    const double *beyond;

    /* Optional, in the neighbours' index's order: what PAIR_ROWS gives in place of their rows. */
    const uint32_t *tags;

    /* Optional, in that order too and with SIMD_PADDING: a number that comes with each neighbour.
     */
    const double *carried;

    unsigned details;   /* PairDetail */
    bool squared;       /* leaves the roots of the distances to the visitor */
    bool small_batches; /* which stay in the nearest cache, for a visitor with no cost per batch */
    PairVisitor visit;
    const void *context;
    size_t width; /* of the sums, which may be 0 */
} PairWalk;

/* Adds the visitor's sums to `totals`, in an order that does not depend on the threads. */
Status pair_walk(Job *job, const PairWalk *walk, double *totals);

/* Walks from the centres at these positions in their index. For pair_walk alone. */
SIMD_DECLARE(Status, walk_centres, Job *job, const PairWalk *walk, size_t first, size_t end,
             Neighbours *batch, double *sums);

#endif
