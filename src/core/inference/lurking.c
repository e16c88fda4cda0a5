/* Lurking variable curves. */
#include "core/inference/residuals.h"
#include "core/inference/test_result.h"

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
    ResidualKind kind;
    size_t functions;
} Lurking;

static void
residual_terms_at(const void *context, const Place *place, double *densities)
{
    const Lurking *lurking = context;
    double density = residual_density_of(lurking->kind, place->intensity);

    densities[SUM_EXPECTED] = density;
    densities[SUM_VARIANCE] = lurking->kind == RESIDUAL_PEARSON
                                  ? 1
                                  : density * residual_mass(lurking->kind, place->intensity);
    for (size_t j = 0; j < lurking->functions; j++)
        densities[SUM_FIRST_SLOPE + j] =
            density * place->batch->design[DESIGN_FIRST_FUNCTION + j][place->index];
}

/* The fit takes up the part of the variance that goes with its score: B' V B, for the slopes B. */
static double
residual_deviation(const Model *model, const double *sums)
{
    size_t size = model->trend.basis.count;
    double variance = sums[SUM_VARIANCE];

    for (size_t k = 0; k < size; k++)
    {
        double part = 0;

        for (size_t j = 0; j < size; j++)
            part += model->error_root[k * size + j] * sums[SUM_FIRST_SLOPE + j];
        variance -= square(part);
    }
    return sqrt(larger(0, variance));
}

Status
lurking_curve(Job *job, const Exposure *exposure, ResidualKind kind, CovariateCurve *curve)
{
    Lurking lurking = {kind, exposure->trend.basis.count};
    Measure measure = {SUM_FIRST_SLOPE + lurking.functions, residual_terms_at, &lurking};
    double *sums, observed = 0;

    TRY(covariate_curve_begin(job, exposure, LURKING_STEPS, curve));
    if (curve->count == 0)
        return STATUS_SUCCESS;
    TRY(exposure_by_class(job, exposure, curve->z, curve->count, &measure, &sums));
    TRY(accumulate_classes(job, sums, curve->count, measure.width));
    fill_doubles(curve->value, curve->count, 0);
    for (size_t i = 0; i < exposure->count; i++)
    {
        TRY(job_poll_step(job, i));
        curve->value[count_below(curve->z, curve->count, exposure->values[i])] +=
            residual_mass(kind, exposure->intensities[i]);
    }
    for (size_t k = 0; k < curve->count; k++)
    {
        const double *up_to = sums + (2 * k + 1) * measure.width;

        TRY(job_poll(job));
        observed += curve->value[k];
        curve->value[k] = observed - up_to[SUM_EXPECTED];
        curve->hi[k] = Z_95 * residual_deviation(exposure->model, up_to);
        curve->lo[k] = 0 - curve->hi[k];
    }
    return STATUS_SUCCESS;
}
