#include "core/model/intensity_source.h"

#include "core/intensity/bandwidth.h"

#define SEARCH_PIXELS 2

/* The share by which a kernel estimate may lower a curve without a warning. */
#define MOST_BIAS 0.05

/* ---- Rasters ---- */

static double
nearest_value(const RasterBand *band, double x, double y)
{
    const RasterFrame *frame = &band->frame;
    double value = NAN, nearest = INFINITY;
    RasterBand plain = *band;

    plain.projection = NULL;
    raster_band_locate(band, x, y, &x, &y);

    /* In quarter pixels, so that the pixel that is nearest to the point itself wins. */
    for (int i = -4 * SEARCH_PIXELS; i <= 4 * SEARCH_PIXELS; i++)
        for (int j = -4 * SEARCH_PIXELS; j <= 4 * SEARCH_PIXELS; j++)
        {
            double dx = (i * frame->scale_x + j * frame->skew_x) / 4;
            double dy = (i * frame->skew_y + j * frame->scale_y) / 4;
            double found =
                dx * dx + dy * dy < nearest ? raster_band_value(&plain, x + dx, y + dy, 0) : NAN;

            if (!isnan(found))
            {
                value = found;
                nearest = dx * dx + dy * dy;
            }
        }
    return value;
}

static Status
band_at_points(Job *job, const void *band, const Pattern *pattern, const char *type,
               double *intensities)
{
    const Points *points = &pattern->points;

    (void) type;
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        intensities[i] =
            raster_band_value(band, points->x[i], points->y[i], pattern->region->tolerance);
        if (isnan(intensities[i]))
        {
            TRY(job_poll(job));
            intensities[i] = nearest_value(band, points->x[i], points->y[i]);
        }
    }
    return STATUS_SUCCESS;
}

IntensitySource
intensity_of_band(const RasterBand *band)
{
    return (IntensitySource){.at_points = band_at_points, .data = band};
}

/* ---- Models ---- */

static Status
model_at_points(Job *job, const void *whole, const Pattern *pattern, const char *type,
                double *intensities)
{
    const Model *model = whole;

    if (model != NULL && type != NULL && model->trend.types != NULL)
        TRY(model_of_type(job, whole, type, &model));
    if (model == NULL)
    {
        fill_doubles(intensities, pattern->points.count, NAN);
        return STATUS_SUCCESS;
    }
    return model_intensity_at(job, model, pattern->points.x, pattern->points.y,
                              pattern->points.count, intensities);
}

IntensitySource
intensity_of_model(const Model *model)
{
    return (IntensitySource){.at_points = model_at_points, .data = model};
}

static Status
fit_anew(Job *job, const Pattern *points, IntensitySource *source)
{
    const Model *model;

    TRY(model_refit(job, source->recipe, points, &model));
    source->data = model;
    return STATUS_SUCCESS;
}

typedef struct Rescaled
{
    const Model *model;
    double factor;
} Rescaled;

static Status
rescaled_at_points(Job *job, const void *data, const Pattern *pattern, const char *type,
                   double *intensities)
{
    const Rescaled *rescaled = data;

    TRY(model_at_points(job, rescaled->model, pattern, type, intensities));
    for (size_t i = 0; i < pattern->points.count; i++)
        intensities[i] *= rescaled->factor;
    return STATUS_SUCCESS;
}

/* An intensity that is not the trend takes simulations to find, so only its scale is refitted. */
static Status
scale_anew(Job *job, const Pattern *points, IntensitySource *source)
{
    const Model *model = source->recipe;
    Rescaled *rescaled;

    TRY(ALLOCATE(job, rescaled, 1));
    *rescaled = (Rescaled){model, (double) points->points.count / model->pattern->points.count};
    source->at_points = rescaled_at_points;
    source->data = rescaled;
    return STATUS_SUCCESS;
}

Status
intensity_of_fit(Job *job, const Model *model, const Pattern *observed, const CurveRequest *request,
                 IntensitySource *source)
{
    const Model *predicting;
    bool is_fitted;

    TRY(model_predicting(job, model, PREDICTED_INTENSITY, &predicting));
    TRY(model_is_fitted_to(job, model, observed, request, &is_fitted));
    *source = intensity_of_model(predicting);
    if (is_fitted)
        source->estimate_anew = predicting->view != NULL ? scale_anew : fit_anew;
    source->recipe = predicting;
    if (model->trend.types == NULL)
        source->population = intensity_population(model, observed, request);
    return STATUS_SUCCESS;
}

const Pattern *
intensity_population(const Model *model, const Pattern *observed, const CurveRequest *request)
{
    if (model == NULL)
        return curve_is_of_one_type(request) ? NULL : observed;

    const Pattern *fitted = model->pattern;
    bool is_of_a_part = fitted->labels.count <= 1 && fitted->points.count != observed->points.count;

    if (is_of_a_part && curve_is_of_one_type(request))
        return NULL;
    return fitted->labels.count > 0 ? fitted : observed;
}

Status
points_of_intensity(Job *job, const Model *model, const Pattern *observed,
                    const CurveRequest *request, Pattern *points)
{
    *points = *observed;
    if (intensity_population(model, observed, request) != NULL)
        return STATUS_SUCCESS;
    return pattern_of_type(job, observed, pattern_find_type(job, observed, request->to_type),
                           points, NULL);
}

Status
model_is_fitted_to(Job *job, const Model *model, const Pattern *observed,
                   const CurveRequest *request, bool *is_fitted)
{
    const Points *fitted = &model->pattern->points;
    double tolerance = observed->region->tolerance;
    Pattern own;

    TRY(points_of_intensity(job, model, observed, request, &own));
    *is_fitted = fitted->count == own.points.count;
    for (size_t i = 0; i < fitted->count && *is_fitted; i++)
    {
        TRY(job_poll_step(job, i));
        *is_fitted = fabs(fitted->x[i] - own.points.x[i]) <= tolerance &&
                     fabs(fitted->y[i] - own.points.y[i]) <= tolerance;
    }
    return STATUS_SUCCESS;
}

/* ---- Kernel estimates ---- */

Status
kernel_intensity_sigma(Job *job, const KernelIntensity *kernel, const Pattern *points,
                       double *sigma)
{
    *sigma = kernel->sigma;
    return isnan(*sigma) ? select_bandwidth(job, points, BANDWIDTH_SCOTT, sigma) : STATUS_SUCCESS;
}

/*
 * The two points of a close pair raise each other's estimate, and so lower their weight. And where
 * the kernel flattens a peak, the reciprocals do not add up to the area.
 */
static Status
warn_of_bias(Job *job, const Pattern *pattern, double sigma, const double *intensities)
{
    double peak = 1 / (2 * M_PI * square(sigma)), total = 0, lowered = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        total += isnan(intensities[i]) ? 0 : 1 / intensities[i];
        lowered += isnan(intensities[i]) ? 0 : 1 / (intensities[i] + peak);
    }
    if (total > 0 && (lowered < (1 - MOST_BIAS / 2) * total ||
                      fabs(total / pattern->region->area - 1) > MOST_BIAS))
        job_warn(job,
                 "Compare it with the band of pp_envelope, which allows for that, or give a model.",
                 "the intensity is estimated from these points, so the curve strays from theo even "
                 "if they are independent");
    return STATUS_SUCCESS;
}

static Status
kernel_at_points(Job *job, const void *data, const Pattern *pattern, const char *type,
                 double *intensities)
{
    const KernelIntensity *kernel = data;
    DensityOptions options = {.kernel = KERNEL_GAUSSIAN, .sigma_y = NAN, .edge = kernel->edge};

    (void) type;
    fill_doubles(intensities, pattern->points.count, NAN);
    TRY(kernel_intensity_sigma(job, kernel, pattern, &options.sigma));
    if (isnan(options.sigma))
        return STATUS_SUCCESS;
    TRY(density_at_points(job, pattern, &options, true, intensities));

    /* A point out of every other's reach has no estimate. */
    for (size_t i = 0; i < pattern->points.count; i++)
        intensities[i] = intensities[i] < 1e-150 ? NAN : intensities[i];
    return kernel->warns_of_bias ? warn_of_bias(job, pattern, options.sigma, intensities)
                                 : STATUS_SUCCESS;
}

IntensitySource
intensity_by_kernel(const KernelIntensity *kernel)
{
    return (IntensitySource){.at_points = kernel_at_points, .data = kernel, .kernel = kernel};
}

/* ---- Other points ---- */

Status
intensity_for_points(Job *job, const Pattern *points, IntensitySource *source)
{
    if (source->estimate_anew == NULL)
        return STATUS_SUCCESS;
    if (source->population != NULL)
        source->population = points;
    return source->estimate_anew(job, points, source);
}
