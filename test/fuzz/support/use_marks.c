/* The functions that take measurements at points, or their covariance. */
#include "harness.h"

#include "core/intensity/local_average.h"
#include "core/summary/neighbourhood.h"
#include "core/surface/interpolation.h"
#include "core/surface/kriging.h"
#include "core/surface/loess.h"
#include "core/surface/variogram_fit.h"

static Status
krige(Job *job, const Pattern *pattern, const Covariance *covariance)
{
    KrigingPlan plan = {.degree = (int) choose(3)};
    Covariance fitted;
    Kriging kriging;
    PixelGrid grid;
    double *estimates, *errors;

    TRY(choose_grid(job, pattern->region, &grid));
    if (choose(4) == 0)
        return trend_surface(job, pattern, plan.degree, covariance, &grid, &(Raster){0});
    plan.neighbours = 7 * choose(2);
    plan.leaves_out = choose(2);
    TRY(kriging_begin(job, pattern, plan, &kriging));
    if (covariance == NULL)
    {
        TRY(covariance_fit_default(job, &kriging.marked, plan.degree, &fitted));
        covariance = isnan(fitted.correlation.scale) ? NULL : &fitted;
    }
    TRY(kriging_set_covariance(job, &kriging, covariance));
    if (!plan.leaves_out)
        return kriging_raster(job, &kriging, &grid, &(Raster){0});
    TRY(ALLOCATE(job, estimates, kriging.marked.points.count));
    TRY(ALLOCATE(job, errors, kriging.marked.points.count));
    return kriging_validate(job, &kriging, estimates, errors);
}

static Status
variogram(Job *job, const Pattern *pattern)
{
    VariogramOptions options = {choose_optional_length(pattern->region), 5,
                                choose(2) ? "1" : "x + y", VARIOGRAM_SEMIVARIANCE};
    VariogramModel model = {all_correlation_words[choose(4)].value, NAN, NAN};
    Covariance fitted, restored;
    ByteReader stored;

    if (choose(2))
    {
        options.kind = (VariogramKind) choose(VARIOGRAM_CORRELATION + 1);
        return variogram_estimate(job, pattern, &options, &(Variogram){0});
    }
    TRY(variogram_fit(job, pattern, &options, model, &fitted));
    if (isnan(fitted.correlation.scale))
        return STATUS_SUCCESS;
    WRITTEN(job, covariance_write, &fitted, &stored);
    MUST(job, covariance_read(job, &stored, &restored));
    return STATUS_SUCCESS;
}

Status
use_marks(Job *job, const Pattern *pattern)
{
    Pattern marked;
    PixelGrid grid;
    Raster raster;

    TRY(pattern_with_marks(job, pattern, &marked, NULL));
    TRY(choose_grid(job, pattern->region, &grid));
    switch (choose(7))
    {
        case 0:
            return nearest_correlation(job, &marked, &(NearestCorrelation){0});
        case 1:
            return smooth_marks(job, &marked,
                                (PixelSmoothing){choose_optional_length(pattern->region), &grid, 0},
                                choose(2), &raster);
        case 2:
        case 3:
            return interpolate_marks(
                job, &marked,
                (InterpolationOptions){(InterpolationMethod) choose(INTERPOLATE_NEAREST + 1), 2},
                &grid, &raster);
        case 4:
            return loess_surface(job, &marked, (LoessOptions){0.9, (int) choose(3), true}, &grid,
                                 &raster);
        case 5:
            return variogram(job, pattern);
        default:
            return krige(job, pattern, NULL);
    }
}

Status
use_covariance(Job *job, const Covariance *covariance)
{
    static const double distances[] = {0, 1e-300, 1e-9, 1, 50, 1e50, 1e300};
    Pattern pattern;

    for (size_t i = 0; i < COUNT_OF(distances); i++)
        REQUIRE(!(covariance_semivariance(covariance, distances[i]) < 0));
    TRY(scatter_in_box(job, 0, USUAL_BOX, &pattern));
    return krige(job, &pattern, covariance);
}
