/*
 * Independent points with the large-scale intensity of a pattern, made by moving each of its points
 * about as far as a kernel reaches.
 *
 * Points drawn from the kernel estimate itself would have flatter peaks than the data, and so a
 * test would take every peak for clustering. Here a drift uphill undoes that spreading, as in
 * Langevin's diffusion.
 */
#ifndef CORE_SIMULATE_SCATTER_H
#define CORE_SIMULATE_SCATTER_H

#include "core/geometry/vector.h"
#include "core/simulate/sampler.h"

/* How one point moves: by its drift, and by two normal steps, of which the second ends in the
 * region. */
typedef struct Scatter
{
    Vector drift;
    double step;
} Scatter;

/* For a Gaussian kernel, with `step` in sigmas. Point i's goes to `rows[i]`, or without rows to i.
 */
Status scatters_choose(Job *job, const Pattern *pattern, const uint32_t *rows, double sigma,
                       double step, Scatter *scatters);

/*
 * Without a drift a move is as likely as its reverse, so uniform points stay uniform. The result is
 * plain: it is for simulations, which read only the roles.
 */
Status pattern_scatter(Job *job, const Pattern *pattern, const Sampler *sampler,
                       const Scatter *scatters, Random *random, Pattern *out);

#endif
