/*
 * Exposure: how a region's area, or a model's intensity, is spread over the values of a covariate.
 * Tests, quantiles, rho-hat and lurking variable curves all come from it.
 *
 * It is summed over the model's own quadrature, cut at the covariate's borders too, so a pixel
 * counts with its share of the region. A covariate that varies smoothly is spread evenly over the
 * values that it takes in each of some 512 by 512 cells. Places and points where any covariate has
 * no value are left out. With types, each place comes once for each type, and each point has the
 * intensity of its own.
 *
 * If the model has a conditional intensity, that is used, and the fit's border is left out too.
 */
#ifndef CORE_DIAGNOSTICS_EXPOSURE_H
#define CORE_DIAGNOSTICS_EXPOSURE_H

#include "core/model/model.h"
#include "core/trend/mesh.h"

#define EXPOSURE_MAX_LEVELS 256

/* It must not move once built. */
typedef struct Exposure
{
    const Model *model;         /* NULL for an intensity of 1 */
    const Covariate *covariate; /* or NULL; it is the last of the trend's */
    Trend trend;
    Mesh mesh;
    const Conditioner *neighbours; /* of a model with a conditional intensity, or NULL */

    /* The points that have covariates, with the covariate's value and the intensity at each. */
    size_t count;
    double *x, *y, *values, *intensities;

    /* Known if there is a covariate. The range is NaN if it has no value in the region. */
    double area, low, high;
    size_t level_count; /* of its distinct values, or 0 if there are too many */
    double levels[EXPOSURE_MAX_LEVELS];
} Exposure;

/* The model, if any, is the pattern's and has estimates. Warns of what is left out. */
Status exposure_build(Job *job, const Pattern *pattern, const Model *model,
                      const Covariate *covariate, Exposure *exposure);

/* With the same covariate and its range, for another fit, and on a coarser mesh. */
Status exposure_build_like(Job *job, const Exposure *like, const Model *model, Exposure *exposure);

/* The intensity at the nodes of a batch. */
void exposure_intensity(const Job *job, const Exposure *exposure, const Batch *batch,
                        double *intensity);

typedef struct Place
{
    double value, intensity;
    const Batch *batch;
    size_t index; /* in the batch */
} Place;

/* What to integrate: `width` quantities per unit area. */
typedef struct Measure
{
    size_t width;
    void (*at)(const void *context, const Place *place, double *densities);
    const void *context;
} Measure;

extern const Measure intensity_measure;

/*
 * Integrals over the classes into which `count` strictly ascending cuts divide the covariate's
 * values: class 2k lies between the cuts k - 1 and k, and class 2k + 1 is the cut k itself. `sums`
 * gets `width` numbers for each of the 2 count + 1 classes.
 */
Status exposure_by_class(Job *job, const Exposure *exposure, const double *cuts, size_t count,
                         const Measure *measure, double **sums);

static inline size_t
class_of_value(const double *cuts, size_t count, double value)
{
    size_t below = count_below(cuts, count, value);

    return 2 * below + (below < count && cuts[below] == value);
}

/* Replaces each class's sums by those up to and including it. */
Status accumulate_classes(Job *job, double *sums, size_t cut_count, size_t width);

/* Sorts the values and drops repeats. */
Status make_distinct(Job *job, double *values, size_t *count);

/* The ends of `steps` equal steps over the range; fewer where they would coincide. */
Status exposure_steps(Job *job, const Exposure *exposure, size_t steps, double **values,
                      size_t *count);

/*
 * Ascending values that divide the exposure into `parts` as nearly equal as ties allow, none of
 * them empty. A part includes its upper break. `breaks` needs room for parts - 1.
 */
Status exposure_breaks(Job *job, const Exposure *exposure, size_t parts, double *breaks,
                       size_t *count);

/* A curve over the covariate's values, with a pointwise 95% band. */
typedef struct CovariateCurve
{
    size_t count;
    double *z, *value, *lo, *hi;
} CovariateCurve;

/* With the values of exposure_steps, and NaN at each. */
Status covariate_curve_begin(Job *job, const Exposure *exposure, size_t steps,
                             CovariateCurve *curve);

#endif
