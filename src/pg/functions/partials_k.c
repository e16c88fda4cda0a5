/* The aggregate pp_k_partial, and K and L from its merged results. */
#include "pg/types/partial.h"

#include "utils/fmgrprotos.h"

#include "core/partial/k_partial.h"
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"
#include "pg/postgis/cutter.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/rows.h"
#include "pg/types/curve.h"
#include "pg/types/spatial.h"

static void
read_k_settings(Call *call, double *settings)
{
    int correction = CORRECTION_ISOTROPIC;

    arg_require(call, "rmax");
    settings[K_RMAX] = arg_positive(call, "rmax", NAN);
    settings[K_STEPS] =
        (double) arg_integer(call, "steps", 1, CURVE_MAX_STEPS, CURVE_DEFAULT_STEPS);
    if (arg_given(call, "correction"))
    {
        const char *label =
            DatumGetCString(DirectFunctionCall1(enum_out, arg_datum(call, "correction")));

        call_check(call, word_find(call->job, "correction", label, strlen(label), k_corrections,
                                   &correction));
    }
    settings[K_CORRECTION] = correction;
}

FMGR_FUNCTION(pp_k_partial_add)
{
    return partial_add_row(fcinfo, &tile_points_kind, read_k_settings);
}

/* The result of an overlay, which may be empty. */
static Shape
canonical_overlay(Call *call, Datum polygons)
{
    Shape shape = shape_from_geometry(call, polygons);

    return storable_polygons(call, &shape, "the tile");
}

SQL_FUNCTION(pp_k_partial_finish)
{
    const Partial *collected = arg_partial(call, "state", &tile_points_kind);
    const Region *region = collected->region;
    KTile tile = {.whole = collected->tile};
    Tiling tiling;
    Partial partial;

    call_check(call, tiling_begin(call->job, region, &tiling));
    if (region->projection != NULL)
        tile.whole = canonical_overlay(
            call, geometry_about_longitude(call, region->projection->globe,
                                           region->middle_longitude, &tile.whole));
    tile.piece = canonical_overlay(call, cutter_cut(cutter_create(&tiling.outline), &tile.whole));
    call_check(call, k_partial_of_tile(call->job, collected, &tiling, &tile, &partial));
    return return_partial(&partial);
}

static Datum
return_curve_of_partial(Call *call, const Statistic *statistic)
{
    const Partial *partial = arg_partial_for_result(call, &k_partial_kind);
    CurvePlan plan;
    double *estimates;

    if (partial == NULL)
        return return_no_rows(call);
    call_check(call, k_of_partial(call->job, partial, statistic, &plan, &estimates));
    return return_curve_rows(call, &plan, estimates, NULL);
}

SQL_FUNCTION(pp_k_of_partial)
{
    return return_curve_of_partial(call, &statistic_k);
}

SQL_FUNCTION(pp_l_of_partial)
{
    return return_curve_of_partial(call, &statistic_l);
}
