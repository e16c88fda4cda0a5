/*
 * Kernels for dense vectors and triangles, which any thread may call. Every array has room for its
 * length rounded up by dense_padded.
 *
 * They stand in for BLAS, which a backend cannot safely link. PostGIS raster loads whichever build
 * the system prefers, and a second build under the same names breaks both. The threaded builds
 * start threads that take the backend's signals, and the serial OpenBLAS is wrong in two threads.
 */
#ifndef CORE_NUMERIC_DENSE_H
#define CORE_NUMERIC_DENSE_H

#include <stdbool.h>

#include "core/base/cpu.h"
#include "core/base/numeric.h"

/* A panel holds so many right-hand sides, interleaved: three vectors of the widest kind. */
#define PANEL_WIDTH 24

/* A square matrix by rows. Once factored it has L below the diagonal and L' above. */
typedef struct Factor
{
    size_t size, stride; /* the stride is the padded size */
    double *entries;     /* stride by stride, zero beyond the size */
    double *reciprocals; /* of the diagonal of L */
    double *work[2];
} Factor;

static inline size_t
dense_padded(size_t count)
{
    return divide_rounding_up(count, SIMD_PADDING) * SIMD_PADDING;
}

/* These work on the padding too. */
SIMD_DECLARE(double, dense_dot, const double *a, const double *b, size_t count);
SIMD_DECLARE(double, dense_absolute_sum, const double *a, size_t count);
SIMD_DECLARE(void, dense_subtract, double *from, double multiple, const double *a, size_t count);

/* From one place to many. Gives the least, which the padding takes part in. */
SIMD_DECLARE(double, dense_distances, const double *x, const double *y, size_t count, double from_x,
             double from_y, double *distances);

/* Turns the upper triangle into L'. False if the matrix is not positive definite. */
SIMD_DECLARE(bool, dense_cholesky, Factor *factor);

/* The steps from `first` to `end` of solving L x = b, or L' x = b. They use up b. */
SIMD_DECLARE(void, dense_forward, const Factor *factor, size_t first, size_t end, double *b,
             double *x);
SIMD_DECLARE(void, dense_backward, const Factor *factor, size_t first, size_t end, double *b,
             double *x);

/* Those rows of L X = panel, in place; both bounds are padded. Adds up each column's squares. */
SIMD_DECLARE(void, dense_forward_panel, const Factor *factor, size_t first, size_t end,
             double *panel, double *squares);

/*
 * Factors the square on the diagonal from row `left`, into both triangles. The panel holds its
 * columns: solved above the square, where L has them too, and as they were given within it.
 */
SIMD_DECLARE(bool, dense_cholesky_corner, Factor *factor, size_t left, double *panel);

#endif
