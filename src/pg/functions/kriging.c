/* Kriging and trend surfaces. */
#include "pg/types/covariance.h"

#include "utils/memutils.h"

#include "core/surface/kriging.h"
#include "core/surface/variogram_fit.h"
#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/job_context.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

static int
arg_degree(Call *call, int fallback)
{
    int64 degree = arg_integer(call, "degree", PG_INT32_MIN, PG_INT32_MAX, fallback);

    if (degree < 0 || degree > TREND_MAX_DEGREE)
        raise_invalid(
            errmsg("degree must be from 0 to %d, not %d", TREND_MAX_DEGREE, (int) degree));
    return (int) degree;
}

/* A job of its own gives back the fit's copies of the sites before kriging needs the room. */
static Status
fit_and_free(Job *job, const Kriging *kriging, Covariance *covariance)
{
    Job *fit = palloc(sizeof *fit);

    job_begin(fit, &job->host);

    MemoryContext context = job_context_create(CurrentMemoryContext, fit);
    Status status = covariance_fit_default(fit, &kriging->marked, kriging->plan.degree, covariance);

    MemoryContextDelete(context);
    if (status != STATUS_SUCCESS)
        return job_fail_hint(job, status, fit->error.hint, "%s", fit->error.text);
    for (int i = 0; i < fit->warning_count; i++)
        job_warn(job, fit->warnings[i].hint, "%s", fit->warnings[i].text);
    return STATUS_SUCCESS;
}

/* NULL, after a warning, where the marks allow no fit. */
static const Covariance *
fitted_covariance(Call *call, const Kriging *kriging)
{
    Covariance *covariance = palloc(sizeof *covariance);
    const char *description;

    call_check(call, fit_and_free(call->job, kriging, covariance));
    if (isnan(covariance->correlation.scale))
        return NULL;
    call_check(call, covariance_to_text(call->job, covariance, &description));
    ereport(NOTICE, errmsg("kriging with the fitted covariance %s", description));
    return covariance;
}

static const Kriging *
arg_kriging(Call *call, const Pattern *pattern, bool leaves_out)
{
    KrigingPlan plan = {arg_degree(call, 0),
                        (size_t) arg_integer(call, "neighbours", 1, KRIGING_MAX_NEIGHBOURS, 0),
                        leaves_out};
    const Covariance *covariance = arg_covariance(call, "covariance");
    Kriging *kriging = palloc(sizeof *kriging);

    call_check(call, kriging_begin(call->job, pattern, plan, kriging));
    if (covariance == NULL)
        covariance = fitted_covariance(call, kriging);
    call_check(call, kriging_set_covariance(call->job, kriging, covariance));
    return kriging;
}

static PlaceBlock
allocate_results(Call *call, size_t count)
{
    PlaceBlock places = {.count = count};

    call_check(call, ALLOCATE(call->job, places.values[0], count));
    call_check(call, ALLOCATE(call->job, places.values[1], count));
    return places;
}

SQL_FUNCTION(pp_trend_surface)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Raster raster;

    if (pattern == NULL)
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, pattern->region);

    call_check(call, trend_surface(call->job, pattern, arg_degree(call, 2),
                                   arg_covariance(call, "covariance"), &grid, &raster));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_krige)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Raster raster;

    if (pattern == NULL)
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, pattern->region);

    call_check(call, check_raster_size(call->job, (double) grid.columns, (double) grid.rows, 2));
    call_check(call, kriging_raster(call->job, arg_kriging(call, pattern, false), &grid, &raster));
    return return_raster(call, &raster);
}

static PlaceBlock
places_on_plane(Call *call, const Shape *given, const Region *region)
{
    PlaceBlock places = allocate_results(call, given->vertex_count);

    call_check(call, shape_check_points(call->job, given));
    check_same_srid("the locations", given->srid, "the pattern", region->shape.srid);
    call_check(call, ALLOCATE(call->job, places.x, places.count));
    call_check(call, ALLOCATE(call->job, places.y, places.count));
    for (size_t i = 0; i < places.count; i++)
    {
        call_check(call, job_poll_step(call->job, i));
        call_check(call, check_coordinates(call->job, given->x[i], given->y[i]));
        call_check(call, region_place_onto_plane(call->job, region, given->x[i], given->y[i],
                                                 &places.x[i], &places.y[i]));
    }
    return places;
}

/* Far from the sites an error rests on the variogram's sill, which is its least certain part. */
static void
warn_of_far_places(Call *call, const Pattern *pattern, const PlaceBlock *places)
{
    const Region *region = pattern->region;
    double spacing = 1 / sqrt(pattern_intensity(pattern));
    size_t far = 0;

    for (size_t i = 0; i < places->count; i++)
    {
        call_check(call, job_poll_step(call->job, i));

        double x = places->x[i], y = places->y[i];
        bool is_far = !box_covers(box_grown(region->box, spacing), x, y) ||
                      (!region_contains(region, x, y) &&
                       region_boundary_distance(region, x, y, 2 * spacing) > spacing);

        far += is_far && !isnan(places->values[1][i]);
    }
    if (far > 0)
        job_warn(call->job, "Give a covariance that is known to hold there, or add sites.",
                 "%zu of %zu locations are well outside the region, where the fitted covariance "
                 "tends to understate the error",
                 far, places->count);
}

SQL_FUNCTION(pp_krige_at)
{
    const Pattern *pattern = arg_pattern(call, "pattern");

    if (pattern == NULL || !arg_given(call, "locations"))
        return return_no_rows(call);

    Shape given = shape_from_geometry(call, arg_datum(call, "locations"));

    if (given.vertex_count == 0)
        return return_no_rows(call);

    PlaceBlock places = places_on_plane(call, &given, pattern->region);

    call_check(call, kriging_at(call->job, arg_kriging(call, pattern, false), &places));
    if (!arg_given(call, "covariance"))
        warn_of_far_places(call, pattern, &places);

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < places.count; i++)
    {
        row_point(rows, given.srid, given.x[i], given.y[i]);
        row_float(rows, places.values[0][i]);
        row_float(rows, places.values[1][i]);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_krige_validate)
{
    const Pattern *pattern = arg_pattern(call, "pattern");

    if (pattern == NULL)
        return return_no_rows(call);

    const Kriging *kriging = arg_kriging(call, pattern, true);
    PlaceBlock results = allocate_results(call, kriging->marked.points.count);

    call_check(call, kriging_validate(call->job, kriging, results.values[0], results.values[1]));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < results.count; i++)
    {
        row_integer(rows, pattern_id(pattern, kriging->rows != NULL ? kriging->rows[i] : i));
        row_float(rows, kriging->marked.points.marks[i]);
        row_float(rows, results.values[0][i]);
        row_float(rows, results.values[1][i]);
        row_end(rows);
    }
    return rows_end(rows);
}
