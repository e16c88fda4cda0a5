#include "core/diagnostics/model_quadrats.h"

#include "core/base/parallel.h"
#include "core/model/extent.h"

#define TILES_PER_CHUNK 4

/* GSL draws counts as unsigned integers. */
#define MAX_SIMULATED_COUNT 1e9

typedef struct TileIntegrals
{
    const Model *model;
    const Tessellation *tiles;
    const Shape *parts;
    double *expected, *errors;
} TileIntegrals;

static Status
tile_region(Job *job, const TileIntegrals *work, size_t tile, Region *region)
{
    Shape canonical;

    if (work->parts[tile].path_count == 0)
        return region_of_box(job, pattern_srid(work->model->pattern),
                             tessellation_grid_box(work->tiles, tile), region);
    TRY(shape_canonical(job, &work->parts[tile], &canonical));
    return region_build(job, &canonical, region);
}

static Status
integrate_tiles(Job *job, void *context, size_t first, size_t end)
{
    const TileIntegrals *work = context;

    for (size_t tile = first; tile < end; tile++)
    {
        ExpectedCount integral;
        Region region;

        if (work->tiles->areas[tile] == 0)
            continue;
        TRY(tile_region(job, work, tile, &region));
        TRY(model_expected_count(job, work->model, &region, &integral));
        work->expected[tile] = integral.count;
        work->errors[tile] = integral.error;
    }
    return STATUS_SUCCESS;
}

Status
quadrat_counts_of_model(Job *job, const Model *model, const Tessellation *tiles, const Shape *parts,
                        QuadratCounts *counts)
{
    TileIntegrals work = {.model = model, .tiles = tiles, .parts = parts};
    double total = 0, error = 0;
    Points points;

    TRY(model_predicting(job, model, PREDICTED_INTENSITY, &work.model));
    TRY(trend_select_points(job, &model->trend, &model->pattern->points, &points));
    TRY(quadrat_observe(job, tiles, &points, counts));
    TRY(ALLOCATE_ZEROED(job, work.expected, tiles->count));
    TRY(ALLOCATE_ZEROED(job, work.errors, tiles->count));
    TRY(parallel_for(job, tiles->count, TILES_PER_CHUNK, integrate_tiles, &work));
    for (size_t tile = 0; tile < tiles->count; tile++)
    {
        total += work.expected[tile];
        error = larger(error, work.errors[tile]);
    }
    job_free(job, work.errors);
    warn_of_unsettled_count(job, error);
    counts->expected = work.expected;
    counts->not_poisson = model_has_dependence(model);
    counts->parameters = model->trend.basis.count;

    /* An intercept makes the totals equal, unless the tiles leave some of the region out. */
    counts->total_is_free =
        counts->parameters == 0 || !(fabs(total - counts->counted) <= 0.01 * sqrt(total));
    return STATUS_SUCCESS;
}

Status
quadrat_test_of_model(Job *job, const QuadratCounts *counts, const QuadratTest *test,
                      TestResult *result)
{
    double total = 0;

    for (size_t tile = 0; tile < counts->tiles->count; tile++)
        total += counts->expected[tile];
    if (!(total > 0) || counts->not_poisson)
    {
        *result = quadrat_test_blank(test->alternative);
        result->n = counts->counted;
        test_note(result,
                  isnan(total) ? "the model has no estimates"
                  : counts->not_poisson
                      ? "the test needs Poisson counts, which a cluster or Gibbs model's are "
                        "not; "
                        "use pp_envelope_test with the model"
                      : "the model expects no points in the tiles");
        return STATUS_SUCCESS;
    }
    if (!test->conditional && total > MAX_SIMULATED_COUNT)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "an expected count of %g exceeds the limit of %g for a simulation", total,
                        MAX_SIMULATED_COUNT);
    TRY(quadrat_test(job, counts, test, result));

    /* The simulations allow for the total, but not for what else was fitted. */
    if (!isnan(result->nsim) && counts->parameters > (counts->total_is_free ? 0 : 1))
        test_note(result, "the null model was fitted to the data, so the test is conservative%s",
                  test->alternative == ALTERNATIVE_CLUSTERED
                      ? ""
                      : " about clustering, and too ready to find regularity");
    return STATUS_SUCCESS;
}
