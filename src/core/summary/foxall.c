#include "core/summary/foxall.h"

#include "core/raster/distances.h"
#include "core/summary/statistics.h"

/* About the greatest distance from the features within the region; NaN if there is none. */
static Status
find_farthest(Job *job, const Region *region, const Features *features, double *farthest)
{
    double greatest = 0, distances[MAX_PLACES];
    PlaceGrid lattice;
    Places places;

    TRY(place_grid_build_about(job, region, 1, &lattice));
    for (size_t tile = 0; tile < lattice.tile_count; tile++)
    {
        TRY(job_poll(job));
        places_of_tile(&lattice, &lattice.tiles[tile], &places);
        fill_doubles(distances, MAX_PLACES, INFINITY);
        lower_to_target(job, (Target){.features = features}, &places, distances);
        for (size_t i = 0; i < places.count; i++)
            greatest = larger(distances[i], greatest);
    }
    job_free(job, lattice.tiles);
    *farthest = greatest > 0 && isfinite(greatest) ? greatest : NAN;
    return STATUS_SUCCESS;
}

Status
plan_for_features(Job *job, const Pattern *pattern, CurveRequest *request, CurvePlan *plan)
{
    if (request->r == NULL && isnan(request->rmax))
        TRY(find_farthest(job, pattern->region, request->features, &request->rmax));
    return curve_plan(job, pattern, request, plan);
}

Status
foxall_curves(Job *job, const Pattern *pattern, CurveRequest request, CurvePlan *plan,
              double **estimates, double **theo)
{
    CurvePlan empty_space;

    TRY(plan_for_features(job, pattern, &request, plan));

    size_t count = plan->correction_count * plan->count;

    TRY(ALLOCATE(job, *estimates, count));
    TRY(ALLOCATE(job, *theo, count));
    TRY(curve_estimate(job, plan, pattern, *estimates));
    fill_doubles(*theo, count, 1);
    if (request.statistic == &statistic_j)
        return STATUS_SUCCESS;
    request.statistic = &statistic_f;
    TRY(curve_plan(job, pattern, &request, &empty_space));
    return curve_estimate(job, &empty_space, pattern, *theo);
}
