/* Counts of points in tiles, and their test. */
#include "pg/types/pattern.h"

#include "core/diagnostics/model_quadrats.h"
#include "core/partial/quadrat_partial.h"
#include "core/testing/dispersion.h"
#include "pg/postgis/lonlat.h"
#include "pg/runtime/test_result.h"
#include "pg/types/model.h"
#include "pg/types/partial.h"
#include "pg/types/tiles.h"

/* Gives NULL, and no counts, for a NULL pattern. */
static const Tiles *
count_pattern(Call *call, QuadratCounts *counts)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    const Tiles *tiles = arg_tiles(call, pattern != NULL ? pattern->region : NULL);

    if (pattern == NULL)
        return NULL;
    call_check(call, quadrat_observe(call->job, &tiles->tessellation, &pattern->points, counts));
    call_check(call, quadrat_expect_uniform(call->job, counts));
    return tiles;
}

/* As count_pattern. */
static const Tiles *
count_model(Call *call, QuadratCounts *counts)
{
    const Model *model = arg_model(call, "model");
    const Tiles *tiles = arg_tiles(call, model != NULL ? model->pattern->region : NULL);

    if (model == NULL)
        return NULL;
    call_check(call, quadrat_counts_of_model(call->job, model, &tiles->tessellation,
                                             tile_parts(call, tiles), counts));
    return tiles;
}

/* As count_pattern. */
static const Tiles *
count_partial(Call *call, QuadratCounts *counts)
{
    const Partial *partial = arg_partial_for_result(call, &quadrat_partial_kind);

    if (partial == NULL)
        return NULL;

    Tiles *tiles = palloc0(sizeof *tiles);

    tiles->cutter = cutter_create(partial->region);
    call_check(call, quadrat_observe_partial(call->job, partial, &tiles->tessellation, counts));
    call_check(call, quadrat_expect_uniform(call->job, counts));
    return tiles;
}

static void
read_partial_settings(Call *call, double *settings)
{
    int64 nx, ny;

    arg_grid_size(call, &nx, &ny);
    settings[QUADRAT_COLUMNS] = (double) nx;
    settings[QUADRAT_ROWS] = (double) ny;
}

FMGR_FUNCTION(pp_quadrat_partial_add)
{
    return partial_add_row(fcinfo, &quadrat_partial_kind, read_partial_settings);
}

static Datum
return_counts(Call *call, const Tiles *tiles, const QuadratCounts *counts)
{
    Rows *rows = rows_begin(call);

    for (size_t tile = 0; tile < tiles->tessellation.count; tile++)
    {
        if (tiles->tessellation.areas[tile] == 0)
            continue;
        row_integer(rows, (int64) tile + 1);
        row_datum(rows,
                  geometry_off_plane(call, tiles->tessellation.region, tile_geometry(tiles, tile)));
        row_float(rows, tiles->tessellation.areas[tile]);
        row_integer(rows, (int64) counts->observed[tile]);
        row_float(rows, counts->expected[tile]);
        row_float(rows, pearson_residual(counts->observed[tile], counts->expected[tile]));
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_quadrat_counts)
{
    QuadratCounts counts;
    const Tiles *tiles = arg_declared(call, "model")     ? count_model(call, &counts)
                         : arg_declared(call, "partial") ? count_partial(call, &counts)
                                                         : count_pattern(call, &counts);

    return tiles != NULL ? return_counts(call, tiles, &counts) : return_no_rows(call);
}

static QuadratTest
arg_quadrat_test(Call *call)
{
    QuadratTest test = {.alternative = arg_alternative(call),
                        .conditional = arg_bool(call, "conditional", true)};

    test.simulations = arg_optional_simulations(call, "pp_quadrat_test");
    if (!test.conditional && test.simulations.count == 0)
        raise_invalid(errmsg("conditional cannot be false without nsim"),
                      errhint("For a Monte Carlo test, add nsim => 999."));
    return test;
}

SQL_FUNCTION(pp_quadrat_test)
{
    QuadratTest test = arg_quadrat_test(call);
    QuadratCounts counts;
    TestResult result;
    bool of_partial = arg_declared(call, "partial");

    if ((of_partial ? count_partial : count_pattern)(call, &counts) == NULL)
        return return_test_of_null(call, quadrat_test_blank(test.alternative),
                                   of_partial ? "partial" : "pattern");
    call_check(call, quadrat_test(call->job, &counts, &test, &result));
    return return_test(call, &result);
}

SQL_FUNCTION(pp_quadrat_test_of_model)
{
    QuadratTest test = arg_quadrat_test(call);
    QuadratCounts counts;
    TestResult result;

    if (count_model(call, &counts) == NULL)
        return return_test_of_null(call, quadrat_test_blank(test.alternative), "model");
    call_check(call, quadrat_test_of_model(call->job, &counts, &test, &result));
    return return_test(call, &result);
}

SQL_FUNCTION(pp_dispersion)
{
    QuadratCounts counts;
    const Tiles *tiles = count_pattern(call, &counts);
    Dispersion indices[INDEX_COUNT];

    if (tiles == NULL)
        return return_no_rows(call);
    call_check(call, dispersion_indices(call->job, &counts, tiles->parts, indices));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < INDEX_COUNT; i++)
    {
        row_text(rows, dispersion_names[i]);
        row_float(rows, indices[i].value);
        row_float(rows, indices[i].p_value);
        row_end(rows);
    }
    return rows_end(rows);
}
