/*
 * A stationary Gaussian field of mean 0 and variance 1 on a square grid, by circulant embedding
 * (Wood and Chan 1994; Dietrich and Newsam 1997).
 *
 * The grid is a corner of a torus, on which the Fourier transform makes the covariance diagonal.
 * The torus is enlarged until its negative eigenvalues together move no correlation by 1e-6.
 */
#ifndef CORE_SIMULATE_GAUSSIAN_FIELD_H
#define CORE_SIMULATE_GAUSSIAN_FIELD_H

#include "core/base/random.h"
#include "core/geometry/box.h"
#include "core/numeric/correlation.h"
#include "core/numeric/fourier.h"

#define MAX_TORUS_CELLS 0x1p24

/* It never changes once built. */
typedef struct GaussianField
{
    double spacing;
    size_t columns, rows;
    Fourier across, up; /* their lengths are the torus's sides, which are even */
    double *amplitudes; /* for the frequencies up to half of each side; NULL if it is too large */
} GaussianField;

/* The grid covers the box even when it is moved down and left by up to one spacing. */
Status gaussian_field_build(Job *job, Box box, double spacing, Correlation correlation,
                            GaussianField *field);

void gaussian_field_free(Job *job, GaussianField *field);

/* Writes rows × columns values, row by row. Any number of threads may call this at once. */
Status gaussian_field_draw(Job *job, const GaussianField *field, Random *random, double *values);

#endif
