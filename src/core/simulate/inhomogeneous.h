/*
 * Poisson processes whose intensity varies, by thinning (Lewis and Shedler 1979).
 *
 * Candidates come from a canopy: the region in pieces, each with a ceiling that the intensity
 * provably stays under. Pieces are halved until about half of the candidates are kept, so neither a
 * sharp peak nor a wide desert costs much.
 */
#ifndef CORE_SIMULATE_INHOMOGENEOUS_H
#define CORE_SIMULATE_INHOMOGENEOUS_H

#include "core/raster/ranges.h"
#include "core/simulate/sampler.h"

/* An intensity. */
typedef struct Field
{
    /* NaN where there is none. Runs on any thread. */
    Status (*values)(Job *job, const void *source, const double *x, const double *y, size_t count,
                     double *values);
    const void *source;
    Ranges ranges;      /* used only while the canopy is built */
    const char *origin; /* what is said to have no value, as in "the raster" */
} Field;

/* It never changes once built. */
typedef struct Canopy
{
    Field field;
    Sampler sampler; /* its weights are expected numbers of candidates */
    double *ceilings;
} Canopy;

/* Warns if the field has no value in part of the region, and fails if it has none anywhere. */
Status canopy_build(Job *job, const Region *region, const Field *field, Canopy *canopy);

/* The same for a band, which it keeps. A negative or infinite pixel in the region is an error. */
Status canopy_of_band(Job *job, const Region *region, const RasterBand *band, Canopy *canopy);

Status canopy_of_constant(Job *job, const Region *region, double intensity, Canopy *canopy);

#define CANDIDATE_BATCH 512

typedef struct Candidates
{
    double x[CANDIDATE_BATCH], y[CANDIDATE_BATCH];
    double ceilings[CANDIDATE_BATCH], values[CANDIDATE_BATCH];
} Candidates;

/* Finds the intensity at candidates, and keeps each with the chance of that over its ceiling. */
Status canopy_thin(Job *job, const Canopy *canopy, Candidates *drawn, size_t count, Random *random,
                   Draws *kept);

Status simulate_inhomogeneous(Job *job, const Canopy *canopy, Random *random, Pattern *pattern);

/* Exactly `count` independent points, whose density is in proportion to the intensity. */
Status simulate_in_proportion(Job *job, const Canopy *canopy, size_t count, Random *random,
                              Pattern *pattern);

#endif
