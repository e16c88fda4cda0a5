/* What sets single points apart, as rows to map, and two views of a pattern at many scales. */
#include "pg/types/pattern.h"

#include "core/intensity/sharpen.h"
#include "core/summary/clutter.h"
#include "core/summary/local_curves.h"
#include "core/summary/neighbours.h"
#include "core/summary/statistics.h"
#include "core/testing/dispersion.h"
#include "pg/postgis/lonlat.h"
#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"

/* As many as ST_Buffer gives a disc. */
#define DISC_VERTICES 32

/* In the region's tolerances. The vertices of a smaller disc would run together. */
#define LEAST_DISC 1000

static CurveRequest
arg_local_request(Call *call)
{
    static const Word words[] = {{"K", 0}, {"L", 1}, {"pcf", 2}, {NULL, 0}};
    const Statistic *statistics[] = {&statistic_k, &statistic_l, &statistic_pcf};
    CurveRequest request = curve_request_default(statistics[arg_word(call, "statistic", words, 1)]);

    arg_require(call, "r");
    request.r = arg_floats(call, "r", false, &request.r_count);
    request.corrections = arg_text(call, "correction", NULL);
    request.bandwidth = arg_positive(call, "bandwidth", NAN);
    if (!isnan(request.bandwidth) && request.statistic != &statistic_pcf)
        raise_invalid(
            errmsg("bandwidth cannot be given for the statistic %s", request.statistic->name));
    return request;
}

SQL_FUNCTION(pp_local)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    LocalCurves curves;
    double *estimates;

    if (pattern == NULL)
        return return_no_rows(call);

    CurveRequest request = arg_local_request(call);
    const CurvePlan *plan = &curves.plan;
    size_t points = pattern->points.count;

    check_row_count((double) points * request.r_count,
                    "There is a row for each point and distance. Give fewer distances.");
    call_check(call, local_curves_plan(call->job, pattern, &request, &curves));
    call_check(call, ALLOCATE(call->job, estimates, curves.run * plan->count));

    Rows *rows = rows_begin(call);

    for (size_t first = 0; first < points; first += curves.run)
    {
        size_t count = size_min(curves.run, points - first);

        if (curves.run < points)
            job_set_rounds(call->job, first / curves.run,
                           divide_rounding_up(points - first, curves.run));
        call_check(call, local_curves_estimate(call->job, &curves, first, count, estimates));
        for (size_t i = 0; i < count * plan->count; i++)
        {
            row_id_and_point(rows, pattern, first + i / plan->count);
            row_float(rows, plan->r[i % plan->count]);
            row_float(rows, estimates[i]);
            row_float(rows, plan->theo[i % plan->count]);
            row_end(rows);
        }
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_clutter)
{
    size_t k = arg_integer(call, "k", 1, MAX_NEIGHBOURS, 10);
    double prior = arg_finite(call, "prior", NAN);
    const Pattern *pattern = arg_pattern(call, "pattern");
    Clutter clutter;

    if (prior <= 0 || prior >= 1)
        raise_invalid(errmsg("prior must be above 0 and below 1, not %g", prior));
    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, separate_clutter(call->job, pattern, k, prior, &clutter));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        row_id_and_point(rows, pattern, i);
        row_float(rows, clutter.probabilities[i]);
        if (isnan(clutter.probabilities[i]))
            row_null(rows);
        else
            row_bool(rows, clutter.probabilities[i] > 0.5);
        row_float(rows, clutter.distances[i]);
        row_float(rows, clutter.feature_intensity);
        row_float(rows, clutter.clutter_intensity);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_sharpen)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    double *dx, *dy;

    if (pattern == NULL)
        return return_no_rows(call);
    arg_require(call, "sigma");

    double sigma = arg_positive(call, "sigma", NAN);
    const Points *points = &pattern->points;

    call_check(call, ALLOCATE(call->job, dx, points->count));
    call_check(call, ALLOCATE(call->job, dy, points->count));
    call_check(call, sharpening_shifts(call->job, pattern, sigma, dx, dy));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < points->count; i++)
    {
        double x, y;

        region_place_off_plane(pattern->region, points->x[i] + dx[i], points->y[i] + dy[i], &x, &y);
        row_integer(rows, pattern_id(pattern, i));
        row_point(rows, pattern_srid(pattern), x, y);
        row_float(rows, dx[i]);
        row_float(rows, dy[i]);
        row_end(rows);
    }
    return rows_end(rows);
}

static Datum
disc_geometry(Call *call, const Region *region, double x, double y, double diameter)
{
    double xs[DISC_VERTICES], ys[DISC_VERTICES];
    Shape disc = {region->shape.srid, 1,  &(ShapePath){PATH_SHELL, 0, DISC_VERTICES},
                  DISC_VERTICES,      xs, ys};

    if (diameter < LEAST_DISC * region->tolerance)
        return geometry_from_shape(&(Shape){.srid = disc.srid});
    for (size_t i = 0; i < DISC_VERTICES; i++)
    {
        xs[i] = x + diameter / 2 * cos(2 * M_PI * i / DISC_VERTICES);
        ys[i] = y + diameter / 2 * sin(2 * M_PI * i / DISC_VERTICES);
    }
    return geometry_off_plane(call, region, geometry_from_shape(&disc));
}

SQL_FUNCTION(pp_stienen)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    double *diameters;

    if (pattern == NULL)
        return return_no_rows(call);

    const Region *region = pattern->region;
    const Points *points = &pattern->points;

    job_set_rounds(call->job, 0, points->count);
    call_check(call, ALLOCATE(call->job, diameters, points->count));
    call_check(call, kth_neighbour_distances(call->job, pattern, 1, diameters));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < points->count; i++)
    {
        double x = points->x[i], y = points->y[i], certain = diameters[i] - region->tolerance;

        job_set_rounds(call->job, i, points->count - i);
        call_check(call, job_poll(call->job));
        row_integer(rows, pattern_id(pattern, i));
        if (!isnan(diameters[i]))
        {
            row_datum(rows, disc_geometry(call, region, x, y, diameters[i]));
            row_float(rows, diameters[i]);
            row_bool(rows, region_boundary_distance(region, x, y, diameters[i]) < certain);
        }
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_fry)
{
    double rmax = arg_positive(call, "rmax", INFINITY);
    const Pattern *pattern = arg_pattern(call, "pattern");
    NeighbourFinder finder;
    uint32_t *found;
    size_t count;

    if (pattern == NULL)
        return return_no_rows(call);

    const Points *points = &pattern->points;

    job_set_rounds(call->job, 0, points->count);
    call_check(call, neighbour_finder_build(call->job, pattern, 1, NULL, &finder));
    for (size_t i = 0, total = 0; i < points->count; i++)
    {
        call_check(call, find_within(call->job, &finder, i, rmax, NULL, &count));
        check_row_count((double) (total += count),
                        "There are two rows for each pair of points. Give a smaller rmax.");
    }
    call_check(call, ALLOCATE(call->job, found, points->count));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < points->count; i++)
    {
        job_set_rounds(call->job, i, points->count - i);
        call_check(call, find_within(call->job, &finder, i, rmax, found, &count));
        for (size_t j = 0; j < count; j++)
        {
            row_float(rows, points->x[found[j]] - points->x[i]);
            row_float(rows, points->y[found[j]] - points->y[i]);
            row_integer(rows, pattern_id(pattern, i));
            row_integer(rows, pattern_id(pattern, found[j]));
            row_end(rows);
        }
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_morisita)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    MorisitaScale *scales;
    size_t count;

    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, morisita_scales(call->job, pattern, &scales, &count));

    Rows *rows = rows_begin(call);

    for (size_t i = count; i-- > 0;)
    {
        row_float(rows, scales[i].diameter);
        row_float(rows, scales[i].index);
        row_integer(rows, (int64) scales[i].side);
        row_end(rows);
    }
    return rows_end(rows);
}
