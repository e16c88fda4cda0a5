#include "core/intensity/local_average.h"

#include <float.h>

#include "core/base/sort.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/density.h"
#include "core/intensity/sigma_search.h"
#include "core/intensity/smoother.h"

Status
local_sums(Job *job, PixelSmoothing smoothing, const Pattern *pattern, const double *weights,
           Raster *sums)
{
    DensityOptions options = {KERNEL_GAUSSIAN, smoothing.sigma, NAN, EDGE_NONE, weights};

    return density_raster(job, pattern, &options, smoothing.grid, false, sums);
}

/* A narrow kernel's weight is spread over its pixel. */
double
least_local_sum(PixelSmoothing smoothing)
{
    return LEAST_PROFILE_SUM / larger(2 * M_PI * square(smoothing.sigma),
                                      smoothing.grid->pixel_width * smoothing.grid->pixel_height);
}

Status
hide_sparse_pixels(Job *job, PixelSmoothing smoothing, const Raster *totals, Raster *raster)
{
    bool hides = !isnan(smoothing.min_points);
    double least =
        (hides ? smoothing.min_points : 1) * least_local_sum(smoothing) / LEAST_PROFILE_SUM;
    size_t shown = 0, sparse = 0;

    for (size_t i = 0; i < raster->grid.columns * raster->grid.rows; i++)
    {
        bool has_value = !isnan(raster->bands[0][i]), is_sparse = totals->bands[0][i] < least;

        TRY(job_poll_step(job, i));
        shown += has_value;
        sparse += has_value && is_sparse;
        for (size_t band = 0; hides && is_sparse && band < raster->band_count; band++)
            raster->bands[band][i] = NAN;
    }
    if (!hides && sparse > 0)
        job_warn(job,
                 "Give min_points => 5 to leave out places with few points, or a larger sigma. "
                 "min_points => 0 keeps them without this warning.",
                 "%.3g%% of the map rests on less than one point, and its highs and lows there "
                 "mean nothing",
                 100.0 * sparse / shown);
    return STATUS_SUCCESS;
}

Status
fall_back_on_scott(Job *job, const Pattern *pattern, const char *reason, double *sigma)
{
    TRY(select_bandwidth(job, pattern, BANDWIDTH_SCOTT, sigma));
    if (!isnan(*sigma))
        job_warn(job, NULL, "sigma %g is from Scott's rule, not cross-validated, because %s",
                 *sigma, reason);
    return STATUS_SUCCESS;
}

/* ---- Marks in a scale of their own ---- */

Status
scale_marks(Job *job, const Points *points, ScaledMarks *scaled)
{
    size_t count = points->count;
    double *values;

    TRY(ALLOCATE(job, values, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] = points->marks[i];
    }
    TRY(sort_doubles(job, values, count));

    double median = values[count / 2], least = values[0], greatest = values[count - 1];
    double unit = larger(larger(greatest / 2 - median / 2, median / 2 - least / 2), DBL_MIN);

    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] = (points->marks[i] / 2 - median / 2) / unit * 2;
    }
    *scaled = (ScaledMarks){median, unit, values, least, greatest};
    return STATUS_SUCCESS;
}

/* ---- The bandwidth ---- */

typedef struct Prediction
{
    const Pattern *pattern;
    const double *marks;       /* made positive, since an isolated point's sums need logarithms */
    double *weighted, *totals; /* scratch, for each point */
} Prediction;

static Status
prediction_loss(Job *job, const void *context, double sigma, double *loss)
{
    const Prediction *prediction = context;
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, sigma, sigma), prediction->pattern, NULL};

    TRY(smooth_logarithms_at_points(job, &smoother, prediction->totals));
    smoother.weights = prediction->marks;
    TRY(smooth_logarithms_at_points(job, &smoother, prediction->weighted));
    *loss = 0;
    for (size_t i = 0; i < prediction->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        *loss +=
            square(prediction->marks[i] - exp(prediction->weighted[i] - prediction->totals[i]));
    }
    return STATUS_SUCCESS;
}

static Status
cross_validate(Job *job, const Pattern *pattern, double *values, double *sigma)
{
    size_t count = pattern->points.count;
    Prediction prediction = {pattern, .marks = values};
    Spacing spacing;

    TRY(measure_spacing(job, pattern, &spacing));
    if (isnan(spacing.range.low))
        return STATUS_SUCCESS;
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] += 3;
    }
    TRY(ALLOCATE(job, prediction.weighted, 2 * count));
    prediction.totals = prediction.weighted + count;
    spacing.range.hint_if_low = "A mark is best predicted by the nearest one alone. For a smoother "
                                "map, choose a sigma yourself.";
    spacing.range.hint_if_high = "The marks show no trend at the scales searched.";
    TRY(search_sigma(job, spacing.range, prediction_loss, &prediction, sigma));
    job_free(job, prediction.weighted);
    return STATUS_SUCCESS;
}

Status
mark_bandwidth(Job *job, const Pattern *pattern, double *sigma)
{
    ScaledMarks scaled;

    *sigma = NAN;
    if (pattern->points.count < 3)
        return fall_back_on_scott(job, pattern, "there are only two points", sigma);
    TRY(scale_marks(job, &pattern->points, &scaled));
    TRY(scaled.least == scaled.greatest
            ? fall_back_on_scott(job, pattern, "all marks are equal", sigma)
            : cross_validate(job, pattern, scaled.values, sigma));
    job_free(job, scaled.values);
    return STATUS_SUCCESS;
}

/* ---- The raster ---- */

static Status
average_values(Job *job, const Pattern *pattern, PixelSmoothing smoothing, const double *values,
               const Raster *totals, Raster *averages)
{
    double least = least_local_sum(smoothing);

    TRY(local_sums(job, smoothing, pattern, values, averages));
    for (size_t i = 0; i < smoothing.grid->columns * smoothing.grid->rows; i++)
    {
        double total = totals->bands[0][i];

        TRY(job_poll_step(job, i));
        averages->bands[0][i] = total >= least ? averages->bands[0][i] / total : NAN;
    }
    return STATUS_SUCCESS;
}

static Status
restore_means(Job *job, const ScaledMarks *scaled, Raster *means)
{
    for (size_t i = 0; i < means->grid.columns * means->grid.rows; i++)
    {
        double *mean = &means->bands[0][i];

        TRY(job_poll_step(job, i));
        if (!isnan(*mean))
            *mean = clamp(2 * (scaled->median / 2 + scaled->unit * (*mean / 2)), scaled->least,
                          scaled->greatest);
    }
    return STATUS_SUCCESS;
}

/* Replaces the means of the scaled marks, which it spends. */
static Status
take_variances(Job *job, const Pattern *pattern, PixelSmoothing smoothing, ScaledMarks *scaled,
               const Raster *totals, Raster *means)
{
    Raster squares;

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        scaled->values[i] = square(scaled->values[i]);
    }
    TRY(average_values(job, pattern, smoothing, scaled->values, totals, &squares));
    for (size_t i = 0; i < means->grid.columns * means->grid.rows; i++)
    {
        double *pixel = &means->bands[0][i];

        TRY(job_poll_step(job, i));
        *pixel = larger(0, squares.bands[0][i] - square(*pixel)) * scaled->unit * scaled->unit;
        if (isinf(*pixel))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give the marks in a larger unit.",
                                 "the variance of the marks exceeds %g", DBL_MAX);
    }
    raster_free(job, &squares);
    return STATUS_SUCCESS;
}

Status
smooth_marks(Job *job, const Pattern *pattern, PixelSmoothing smoothing, bool variance,
             Raster *raster)
{
    ScaledMarks scaled;
    Raster totals;

    *raster = (Raster){0};
    if (isnan(smoothing.sigma))
        TRY(mark_bandwidth(job, pattern, &smoothing.sigma));
    if (isnan(smoothing.sigma) || pattern->points.count == 0)
        return STATUS_SUCCESS;
    TRY(local_sums(job, smoothing, pattern, NULL, &totals));
    TRY(scale_marks(job, &pattern->points, &scaled));
    TRY(average_values(job, pattern, smoothing, scaled.values, &totals, raster));
    TRY(hide_sparse_pixels(job, smoothing, &totals, raster));
    TRY(variance ? take_variances(job, pattern, smoothing, &scaled, &totals, raster)
                 : restore_means(job, &scaled, raster));
    raster_free(job, &totals);
    job_free(job, scaled.values);
    return STATUS_SUCCESS;
}
