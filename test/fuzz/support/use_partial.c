/* The functions that take a partial. */
#include "harness.h"

#include "core/partial/density_partial.h"
#include "core/partial/k_partial.h"
#include "core/partial/partial_format.h"
#include "core/partial/quadrat_partial.h"
#include "core/summary/statistics.h"

static Status
test_quadrats(Job *job, const Partial *partial)
{
    QuadratTest test = {.simulations = {3 * choose(2), choices}, .conditional = true};
    TestResult result = quadrat_test_blank(test.alternative);
    Tessellation tiles;
    QuadratCounts counts;

    test.conditional = test.simulations.count == 0 || choose(2);
    TRY(quadrat_observe_partial(job, partial, &tiles, &counts));
    TRY(quadrat_expect_uniform(job, &counts));
    return quadrat_test(job, &counts, &test, &result);
}

/* Cutting the tile to the region takes PostGIS, so the region is put in the tile's place. */
static Status
finish_tile(Job *job, const Partial *collected)
{
    KTile tile = {collected->region->outline, collected->region->outline};
    Tiling tiling;
    Partial summed;

    TRY(tiling_begin(job, collected->region, &tiling));
    TRY(k_partial_of_tile(job, collected, &tiling, &tile, &summed));
    return use_partial(job, &summed);
}

Status
use_partial(Job *job, Partial *partial)
{
    ByteReader stored;
    Partial copy;
    CurvePlan plan;
    double *estimates;

    WRITTEN(job, partial_write, partial, &stored);
    MUST(job, accept_partial(job, stored, &copy));
    if (choose(3) == 0)
        TRY(partial_merge(job, partial, &copy));
    if (partial->kind == &quadrat_partial_kind)
        return test_quadrats(job, partial);
    if (partial->kind == &density_partial_kind)
        return density_of_partial(job, partial, choose(2) ? EDGE_UNIFORM : EDGE_NONE, &(Raster){0});
    if (partial->kind == &tile_points_kind)
        return finish_tile(job, partial);
    return k_of_partial(job, partial, choose(2) ? &statistic_k : &statistic_l, &plan, &estimates);
}
