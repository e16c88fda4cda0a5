/* Hard-core processes: no two points are closer than `radius`. */
#ifndef CORE_SIMULATE_INHIBITION_H
#define CORE_SIMULATE_INHIBITION_H

#include "core/simulate/sampler.h"

typedef enum MaternVariant
{
    MATERN_I = 1, /* a point with any neighbour is deleted */
    MATERN_II = 2 /* a point with an older neighbour is deleted */
} MaternVariant;

/* Thins a Poisson process of intensity `kappa` on the whole plane. */
Status simulate_matern_inhibition(Job *job, const Region *region, double kappa, double radius,
                                  MaternVariant variant, Random *random, Pattern *pattern);

#define UNTIL_FULL SIZE_MAX

/*
 * Adds points one by one, each uniform in the part of the region that is still free. It is an error
 * if none is left before there are `count`, which may be UNTIL_FULL.
 */
Status simulate_sequential_inhibition(Job *job, const Sampler *sampler, double radius, size_t count,
                                      Random *random, Pattern *pattern);

#endif
