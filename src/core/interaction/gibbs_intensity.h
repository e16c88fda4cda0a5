/*
 * The intensity of a stationary Gibbs process, as a function of its trend β.
 *
 * It has no formula. The Poisson-saddlepoint approximation λ_i = β_i exp(−Σ G_ij λ_j) (Baddeley and
 * Nair 2012) has the right shape, but can be a fifth too high. So the process is simulated at some
 * levels of the trend, from a fixed seed, and the ratio to that approximation is interpolated.
 */
#ifndef CORE_INTERACTION_GIBBS_INTENSITY_H
#define CORE_INTERACTION_GIBBS_INTENSITY_H

#include "core/interaction/interaction.h"
#include "core/numeric/interval.h"

/* It never changes once built. */
typedef struct GibbsIntensity
{
    size_t types;       /* 1 if the interaction ignores them */
    double *exclusions; /* G: the area that a point of one type takes from another */
    size_t level_count;
    double lowest, step; /* of the logarithm of the total trend */
    double *log_ratios;  /* for each level, one for each type */
} GibbsIntensity;

/*
 * For total trends in this range, which are above 0. If the interaction is typed, `shares` says how
 * they are typically divided among the labels. It fails if the interaction defines no process.
 */
Status gibbs_intensity_build(Job *job, const Interaction *interaction, const Labels *labels,
                             const double *shares, RealInterval totals, GibbsIntensity *table);

/* Replaces each type's trend by its intensity. Beyond the range it extrapolates. */
void gibbs_intensity_at(const GibbsIntensity *table, double *values);

/*
 * λ(u | {v}) / λ(u | nothing), for two points with these positions in the labels. For a pairwise
 * interaction that is the factor of each pair in the density.
 */
Status interaction_pair_factors(Job *job, const Interaction *interaction, const Labels *labels,
                                const uint32_t types[2], const double *r, size_t count,
                                double *factors);

#endif
