/*
 * The kriging equations of one set of distinct sites: all of them, or a neighbourhood.
 *
 * With K the sites' covariances, Q their orthonormal trend terms and P = I - QQ', the matrix
 * M = PKP + sQQ' is positive definite for any s > 0, also where K is a generalised covariance. At a
 * place with terms g and covariances k, the weights are Qg + M^-1 r, where r = P(k - KQg).
 */
#ifndef CORE_SURFACE_KRIGING_SYSTEM_H
#define CORE_SURFACE_KRIGING_SYSTEM_H

#include "core/numeric/factor.h"
#include "core/surface/covariance.h"
#include "core/surface/site_basis.h"

/* Beyond the first condition number six digits are not assured, and beyond the second not two. */
#define CONDITION_DOUBTFUL 1e10
#define CONDITION_HOPELESS 1e14
#define CONDITION_HINT                                                                             \
    "Give the covariance a nugget, such as a millionth of its sill, or use a smaller scale or a "  \
    "rougher family."

/* Distinct places, each with the mean of its measurements. */
typedef struct Sites
{
    size_t count;
    const double *x, *y, *marks;
    const uint32_t *repeats; /* how many measurements each has; NULL if all have one */
} Sites;

typedef struct KrigingSystem
{
    const Covariance *covariance;
    double variance; /* of one measurement, with the nugget */
    double rounding; /* a place this near a site is that site */
    double *x, *y, *marks;
    double *nuggets; /* of each site's mean */
    SiteBasis basis;
    Factor factor;
    double *kept;     /* K, from one build to the next; or NULL */
    double condition; /* an estimate; infinite if there is no factor */

    double *coupling;                               /* PKQ, laid out as Q is */
    double *row_sums;                               /* of |K| */
    double inner[TREND_MAX_TERMS][TREND_MAX_TERMS]; /* Q'KQ */
    double level, coefficients[TREND_MAX_TERMS];    /* the first mark, and Q'(z - level) */
    double *dual;                                   /* M^-1 Pz */
} KrigingSystem;

/* One thread's room for predictions from a system. */
typedef struct KrigingScratch
{
    double *vectors, *panel;
} KrigingScratch;

/* About how many bytes a system and one thread's scratch take. */
double kriging_system_bytes(size_t count, int degree);

Status kriging_system_allocate(Job *job, const Covariance *covariance, int degree, size_t count,
                               KrigingSystem *system);

/* Doubles the memory. Later builds then reuse the covariances of sites that keep their position. */
Status kriging_system_keep_covariances(Job *job, KrigingSystem *system);

Status kriging_scratch_allocate(Job *job, const KrigingSystem *system, KrigingScratch *scratch);

/* For the sites at these positions, or for all if `chosen` is NULL. Look at `condition` next. */
Status kriging_system_build(Job *job, KrigingSystem *system, const Sites *sites,
                            const uint32_t *chosen);

/* Both results are NaN where the sites do not determine the trend. */
Status kriging_system_predict(Job *job, const KrigingSystem *system, const KrigingScratch *scratch,
                              const double *x, const double *y, size_t count, double *estimates,
                              double *std_errors);

/* Predicts each of the sites from `first` to `end` from the others, into the same positions. */
Status kriging_system_leave_out(Job *job, const KrigingSystem *system,
                                const KrigingScratch *scratch, size_t first, size_t end,
                                double *estimates, double *std_errors);

/* The generalised least squares trend, less `level`, as coefficients of the basis. */
void kriging_system_trend(const Job *job, const KrigingSystem *system, double *coefficients);

#endif
