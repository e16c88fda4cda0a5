/* Lurking variable curves. */
#include <gsl/gsl_statistics_double.h>

#include "core/diagnostics/residuals.h"
#include "core/testing/test_result.h"

#define LURKING_STEPS 512

const Word residual_kind_words[] = {
    {"raw", RESIDUAL_RAW}, {"inverse", RESIDUAL_INVERSE}, {"pearson", RESIDUAL_PEARSON}, {NULL, 0}};

/* The integrals of h, of h^2 and of h times each basis function, all times the intensity. */
enum
{
    SUM_EXPECTED,
    SUM_VARIANCE,
    SUM_FIRST_SLOPE
};

typedef struct Lurking
{
    const Exposure *exposure;
    ResidualKind kind;
    size_t functions;
} Lurking;

static void
residual_terms_at(const void *context, const Place *place, double *densities)
{
    const Lurking *lurking = context;
    double density = residual_density_of(lurking->exposure, lurking->kind, place->intensity);

    densities[SUM_EXPECTED] = density;
    densities[SUM_VARIANCE] = density == 0 ? 0
                              : lurking->kind == RESIDUAL_PEARSON
                                  ? 1
                                  : density * residual_mass(lurking->kind, place->intensity);
    for (size_t j = 0; j < lurking->functions; j++)
        densities[SUM_FIRST_SLOPE + j] =
            density * place->batch->design[DESIGN_FIRST_FUNCTION + j][place->index];
}

static double
whitened_slope(const double *row, size_t size, const double *sums)
{
    double slope = 0;

    for (size_t j = 0; j < size; j++)
        slope += row[j] * sums[SUM_FIRST_SLOPE + j];
    return slope;
}

/* The fit takes up the part of the variance that goes with its score: B' V B, for the slopes B. */
static double
residual_deviation(const Model *model, const double *sums)
{
    const SecondOrder *second_order = model->kind->second_order;
    size_t size = model->trend.basis.count;
    const double *root =
        second_order != NULL ? second_order->independent_root(model) : model->error_root;
    double variance = sums[SUM_VARIANCE];

    for (size_t k = 0; k < size; k++)
        variance -= square(whitened_slope(root + k * size, size, sums));
    return sqrt(larger(0, variance));
}

/* ---- Clustering widens the band by a factor that is found at knots, and changes slowly ---- */

#define MAX_KNOTS 22

/* A smaller share of the region can slip between the lattice's nodes. */
#define THINNEST_STRIP 0.015

typedef struct Knots
{
    const Exposure *exposure;
    ResidualKind kind;
    size_t count;
    double z[MAX_KNOTS], expected[MAX_KNOTS];
    double *refit; /* for each, V B: how the fit answers a point with given basis functions */
} Knots;

/* What a point at each place adds to the curve at each knot, once the trend is refitted. */
static void
influence_at_knots(const void *context, const Batch *batch, const double *intensity,
                   BatchRow *values)
{
    const Knots *knots = context;
    const Trend *trend = &knots->exposure->trend;
    const double *covariate = batch->names[NAME_FIRST_COVARIATE + trend->covariates.count - 1];

    for (size_t k = 0; k < knots->count; k++)
    {
        for (size_t i = 0; i < batch->count; i++)
            values[k][i] = covariate[i] <= knots->z[k] && intensity[i] > 1e-150
                               ? residual_mass(knots->kind, intensity[i])
                               : 0;
        for (size_t j = 0; j < trend->basis.count; j++)
            for (size_t i = 0; i < batch->count; i++)
                values[k][i] -= knots->refit[k * trend->basis.count + j] *
                                batch->design[DESIGN_FIRST_FUNCTION + j][i];
    }
}

static void
add_knot(Knots *knots, double z, const double *sums)
{
    const Model *model = knots->exposure->model;
    const double *root = model->kind->second_order->independent_root(model);
    size_t size = model->trend.basis.count;

    for (size_t k = 0; k < size; k++)
    {
        double part = whitened_slope(root + k * size, size, sums);

        for (size_t j = 0; j < size; j++)
            knots->refit[knots->count * size + j] += part * root[k * size + j];
    }
    knots->z[knots->count] = z;
    knots->expected[knots->count++] = sums[SUM_EXPECTED];
}

/*
 * Beyond the outermost knot the strip gets thinner than a cluster, and its excess fades as a power
 * of its share. The knots are given from the outside in.
 */
static double
ratio_of_thin_strip(double share, double outer_share, double outer, double inner_share,
                    double inner)
{
    double power = log((inner - 1) / (outer - 1)) / log(inner_share / outer_share);

    if (!(power > 0 && outer > 1 && outer_share > 0))
        return outer;
    return 1 + (outer - 1) * pow(larger(share, 0) / outer_share, smaller(power, 1));
}

static double
ratio_between_knots(const Knots *knots, const double *ratios, double expected, double total)
{
    const double *at = knots->expected;
    size_t below = count_below(at, knots->count, expected), last = knots->count - 1;

    if (last == 0)
        return ratios[0];
    if (below == 0)
        return ratio_of_thin_strip(expected, at[0], ratios[0], at[1], ratios[1]);
    if (below > last)
        return ratio_of_thin_strip(total - expected, total - at[last], ratios[last],
                                   total - at[last - 1], ratios[last - 1]);
    return ratios[below - 1] + (ratios[below] - ratios[below - 1]) * (expected - at[below - 1]) /
                                   (at[below] - at[below - 1]);
}

/* `sums` are those up to the first z, and `stride` leads to the next. */
static Status
widen_for_clustering(Job *job, Knots *knots, const double *sums, size_t stride,
                     CovariateCurve *curve)
{
    const Model *model = knots->exposure->model;
    double total = sums[(curve->count - 1) * stride + SUM_EXPECTED], due = 0,
           ratios[MAX_KNOTS] = {0};
    bool smooth = knots->exposure->covariate->kind->smooth;
    const double *independent, *excess;

    /* They crowd towards the ends. Where the fit leaves no variance, there is none to widen. */
    TRY(ALLOCATE_ZEROED(job, knots->refit, MAX_KNOTS * model->trend.basis.count));
    for (size_t k = 0; k < curve->count && knots->count < MAX_KNOTS; k++)
    {
        const double *up_to = sums + k * stride;
        double share = up_to[SUM_EXPECTED] / total;
        double angle = acos(clamp(1 - 2 * share, -1, 1)) * (MAX_KNOTS + 1) / M_PI;

        if (angle < due + 1 || (smooth && smaller(share, 1 - share) < THINNEST_STRIP) ||
            !(square(curve->hi[k]) > 1e-6 * up_to[SUM_VARIANCE]))
            continue;
        add_knot(knots, curve->z[k], up_to);
        due = floor(angle);
    }

    /* Then all but a sliver of the region has one value, and the widest place must stand in. */
    if (knots->count == 0)
    {
        size_t widest = gsl_stats_max_index(curve->hi, 1, curve->count);

        add_knot(knots, curve->z[widest], sums + widest * stride);
    }
    TRY(model->kind->second_order->covariances(
        job, model, &(PointSums){&knots->exposure->trend, knots->count, influence_at_knots, knots},
        &independent, &excess));
    for (size_t k = 0; k < knots->count; k++)
        ratios[k] =
            1 + larger(ratio_or_nan(excess[k * (k + 3) / 2], independent[k * (k + 3) / 2]), 0);
    for (size_t k = 0; k < curve->count; k++)
    {
        curve->hi[k] *=
            sqrt(ratio_between_knots(knots, ratios, sums[k * stride + SUM_EXPECTED], total));
        curve->lo[k] = 0 - curve->hi[k];
    }
    return STATUS_SUCCESS;
}

Status
cumulative_residuals(Job *job, const Exposure *exposure, ResidualKind kind,
                     const CovariateCurve *curve, double **sums)
{
    Lurking lurking = {exposure, kind, exposure->trend.basis.count};
    Measure measure = {SUM_FIRST_SLOPE + lurking.functions, residual_terms_at, &lurking};
    double observed = 0;

    TRY(exposure_by_class(job, exposure, curve->z, curve->count, &measure, sums));
    TRY(accumulate_classes(job, *sums, curve->count, measure.width));
    fill_doubles(curve->value, curve->count, 0);
    for (size_t i = 0; i < exposure->count; i++)
    {
        TRY(job_poll_step(job, i));
        curve->value[count_below(curve->z, curve->count - 1, exposure->values[i])] +=
            residual_mass(kind, exposure->intensities[i]);
    }
    for (size_t k = 0; k < curve->count; k++)
    {
        observed += curve->value[k];
        curve->value[k] = observed - (*sums)[(2 * k + 1) * measure.width + SUM_EXPECTED];
    }
    return STATUS_SUCCESS;
}

Status
lurking_curve(Job *job, const Exposure *exposure, ResidualKind kind, CovariateCurve *curve)
{
    size_t width = SUM_FIRST_SLOPE + exposure->trend.basis.count;
    double *sums;

    TRY(covariate_curve_begin(job, exposure, LURKING_STEPS, curve));
    if (curve->count == 0)
        return STATUS_SUCCESS;
    TRY(cumulative_residuals(job, exposure, kind, curve, &sums));
    if (exposure->neighbours != NULL)
        return simulate_lurking_band(job, exposure, kind, curve);
    for (size_t k = 0; k < curve->count; k++)
    {
        TRY(job_poll(job));
        curve->hi[k] = Z_95 * residual_deviation(exposure->model, sums + (2 * k + 1) * width);
        curve->lo[k] = 0 - curve->hi[k];
    }
    if (exposure->model->kind->second_order != NULL)
        TRY(widen_for_clustering(job, &(Knots){.exposure = exposure, .kind = kind}, sums + width,
                                 2 * width, curve));
    return STATUS_SUCCESS;
}
