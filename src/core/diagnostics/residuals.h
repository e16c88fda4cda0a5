/*
 * Residuals of a model (Baddeley, Turner, Moller and Hazelton 2005): a mass of h at each point,
 * less a density of h times the fitted intensity. For a Gibbs model that is the conditional
 * intensity, and the fit's border is left out. The model must have estimates.
 */
#ifndef CORE_DIAGNOSTICS_RESIDUALS_H
#define CORE_DIAGNOSTICS_RESIDUALS_H

#include "core/base/random.h"
#include "core/diagnostics/exposure.h"
#include "core/intensity/density.h"

typedef enum ResidualKind
{
    RESIDUAL_RAW,     /* h is 1 */
    RESIDUAL_INVERSE, /* 1 over the intensity */
    RESIDUAL_PEARSON  /* 1 over its root */
} ResidualKind;

extern const Word residual_kind_words[];

static inline double
residual_mass(ResidualKind kind, double intensity)
{
    return kind == RESIDUAL_RAW       ? 1
           : kind == RESIDUAL_INVERSE ? 1 / intensity
                                      : 1 / sqrt(intensity);
}

/* h times the intensity, which stays finite where that underflows. A hard core or log(0) has none.
 */
static inline double
residual_density_of(const Exposure *exposure, ResidualKind kind, double intensity)
{
    if (kind == RESIDUAL_INVERSE)
        return (exposure->neighbours == NULL && exposure->trend.formula.offset == NULL) ||
               intensity > 0;
    return kind == RESIDUAL_RAW ? intensity : sqrt(intensity);
}

/* The total residual where the covariate is at most z. The band is about zero. */
Status lurking_curve(Job *job, const Exposure *exposure, ResidualKind kind, CovariateCurve *curve);

/* Its parts. The first sets the values at the curve's z, and gives the sums that they came from. */
Status cumulative_residuals(Job *job, const Exposure *exposure, ResidualKind kind,
                            const CovariateCurve *curve, double **sums);
Status simulate_lurking_band(Job *job, const Exposure *exposure, ResidualKind kind,
                             CovariateCurve *curve);

/* The smoothed residuals. The options have no weights. No bands if Scott's rule has no answer. */
Status residual_raster(Job *job, const Model *model, ResidualKind kind, DensityOptions options,
                       const PixelGrid *grid, Raster *raster);

#define QQ_QUANTILES 100

/* Quantiles of the smoothed residuals, beside those of the model refitted to its simulations. */
typedef struct ResidualQuantiles
{
    size_t count;
    double expected[QQ_QUANTILES], observed[QQ_QUANTILES], lo[QQ_QUANTILES], hi[QQ_QUANTILES];
} ResidualQuantiles;

/* A NaN sigma stands for Scott's rule. */
Status residual_quantiles(Job *job, const Model *model, ResidualKind kind, double sigma,
                          size_t nsim, const Random *random, ResidualQuantiles *quantiles);

#endif
