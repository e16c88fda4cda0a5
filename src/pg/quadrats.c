/* Counts of points in tiles, and their test. */
#include "pg/pattern.h"

#include "core/inference/quadrats.h"
#include "pg/test_result.h"
#include "pg/tiles.h"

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

static Datum
return_counts(Call *call, const Tiles *tiles, const QuadratCounts *counts)
{
    Rows *rows = rows_begin(call);

    for (size_t tile = 0; tile < tiles->tessellation.count; tile++)
    {
        if (tiles->tessellation.areas[tile] == 0)
            continue;
        row_integer(rows, (int64) tile + 1);
        row_datum(rows, tile_geometry(tiles, tile));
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
    const Tiles *tiles = count_pattern(call, &counts);

    return tiles != NULL ? return_counts(call, tiles, &counts) : return_no_rows(call);
}

SQL_FUNCTION(pp_quadrat_test)
{
    Alternative alternative = arg_alternative(call);
    QuadratCounts counts;

    if (count_pattern(call, &counts) == NULL)
        return return_test_of_null(call, quadrat_test_blank(alternative), "pattern");

    TestResult result = quadrat_test(&counts, alternative);

    return return_test(call, &result);
}
