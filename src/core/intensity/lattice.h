/*
 * Gaussian smoothing at a cost that does not grow with the bandwidth.
 *
 * Points, or the region itself, are spread with cubic B-splines over nodes a quarter of sigma
 * apart, blurred along each axis, and read back with the same splines. The blur is narrower than
 * the kernel by the variance of the two splines. Every factor is positive, and the result is within
 * 2e-4 of the profile's peak. Lattices of one kernel and box add up node by node.
 */
#ifndef CORE_INTENSITY_LATTICE_H
#define CORE_INTENSITY_LATTICE_H

#include "core/intensity/kernel.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

#define NODES_PER_SIGMA 4
#define LATTICE_TAP_REACH 24

/* Rows are padded to whole blocks of this many nodes. */
#define LATTICE_BLOCK 32

typedef struct LatticeAxis
{
    double origin; /* of node 1 */
    double per_unit;
    double extent; /* of the box, in steps between nodes */
    size_t count;
    double taps[2 * LATTICE_TAP_REACH + 1];
} LatticeAxis;

typedef struct Lattice
{
    LatticeAxis x, y;
    size_t stride;
    double *nodes; /* row by row from the bottom */
} Lattice;

/*
 * Whether a lattice over the box is quicker than another way of about `nanoseconds`, and no larger
 * than a result of `output_count` values, or small.
 */
bool lattice_pays(const Kernel *kernel, Box box, double nanoseconds, size_t output_count);

/* In nodes, without the padding. */
void lattice_size(const Kernel *kernel, Box box, size_t *columns, size_t *rows);

/* Starts at zero. Places outside the box count as the nearest one in it. */
Status lattice_allocate(Job *job, const Kernel *kernel, Box box, Lattice *lattice);
void lattice_free(Job *job, Lattice *lattice);

/* The points must ascend by x. NULL weights are ones. */
Status lattice_add_points(Job *job, Lattice *lattice, const Points *points, const double *weights);

/* The same on one thread, for points of weight one in any order. */
Status lattice_add_unordered(Job *job, Lattice *lattice, const Points *points);

/*
 * Fills a fresh lattice with a weight of one per unit area of the region, exactly, as far as that
 * lies in `part` of the lattice's box.
 */
Status lattice_fill_region(Job *job, Lattice *lattice, const Region *region, Box part);

/* Comes once, between adding and reading. */
Status lattice_blur(Job *job, Lattice *lattice);

Status lattice_at_points(Job *job, const Lattice *lattice, const Points *points, double *values);

/* What a point of weight one adds to the value that is read at its own place. */
double lattice_own_share(const Lattice *lattice, double x, double y);

typedef enum PixelUpdate
{
    PIXELS_ADD,
    PIXELS_DIVIDE
} PixelUpdate;

/* Adds the lattice's values to the band, or divides the band by them. */
Status lattice_at_pixels(Job *job, const Lattice *lattice, const PixelGrid *grid,
                         PixelUpdate update, double *band);

/* ---- For the lattice's own files ---- */

static inline double
lattice_position(const LatticeAxis *axis, double coordinate)
{
    return clamp((coordinate - axis->origin) * axis->per_unit, 0, axis->extent);
}

/* Gives the first of the four nodes about a coordinate, and their weights. */
static inline size_t
lattice_spline(const LatticeAxis *axis, double coordinate, double *restrict weights)
{
    static const double terms[4][4] = {{-1.0 / 6, 0.5, -0.5, 1.0 / 6},
                                       {0.5, -1, 0.5, 0},
                                       {-0.5, 0, 0.5, 0},
                                       {1.0 / 6, 2.0 / 3, 1.0 / 6, 0}};
    double position = lattice_position(axis, coordinate);
    int32_t first = (int32_t) position;
    double t = position - first;

    /* Rounding must not make a weight negative. */
    for (int i = 0; i < 4; i++)
        weights[i] = fabs(((terms[0][i] * t + terms[1][i]) * t + terms[2][i]) * t + terms[3][i]);
    return (size_t) first;
}

SIMD_DECLARE(void, lattice_spread, Lattice *lattice, const Points *points, const double *weights,
             size_t first, size_t end);

/* target[i] is the sum of taps[k] source[i + k stride], for `count` in whole blocks. */
SIMD_DECLARE(void, lattice_filter, double *target, size_t count, const double *source,
             size_t stride, const double *taps, size_t tap_count);

#endif
