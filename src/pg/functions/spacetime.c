/* The period of a pattern, the space-time K function and its test. */
#include "pg/types/pattern.h"

#include "core/testing/space_time_test.h"
#include "pg/runtime/test_result.h"
#include "pg/types/times.h"

SQL_FUNCTION(pp_period)
{
    const Points *points = &arg_any_pattern(call, "pattern")->points;

    return points_are_timed(points) ? range_from_period(points->period) : return_null(call);
}

static SpaceTimeGrid
arg_grid(Call *call)
{
    Elements given = arg_elements(call, "lags");
    uint64_t *lags = palloc(given.count * sizeof *lags);
    SpaceTimeGrid grid = {.lags = lags, .lag_count = given.count};

    arg_require(call, "r");
    arg_require(call, "lags");
    grid.r = arg_floats(call, "r", false, &grid.r_count);
    if (given.count == 0)
        raise_invalid(errmsg("lags must hold at least one interval"));
    for (size_t i = 0; i < given.count; i++)
    {
        if (given.nulls[i])
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("lags must not contain NULL"));
        lags[i] = lag_from_interval("a lag", given.values[i]);
        if (i > 0 && lags[i] <= lags[i - 1])
            raise_invalid(errmsg("lags must be ascending, but %s follows %s",
                                 interval_text(given.values[i]),
                                 interval_text(given.values[i - 1])));
    }
    return grid;
}

SQL_FUNCTION(pp_k_st)
{
    const Pattern *pattern = arg_timed_pattern(call);
    SpaceTimeK *cell;

    if (pattern == NULL)
        return return_no_rows(call);

    SpaceTimeGrid grid = arg_grid(call);
    Elements lags = arg_elements(call, "lags");

    call_check(call, estimate_space_time_k(call->job, pattern, grid, &cell));

    Rows *rows = rows_begin(call);

    for (size_t k = 0; k < grid.r_count; k++)
        for (size_t l = 0; l < grid.lag_count; l++, cell++)
        {
            row_float(rows, grid.r[k]);
            row_datum(rows, lags.values[l]);
            row_float(rows, cell->estimate);
            row_float(rows, cell->theo);
            row_float(rows, cell->excess);
            row_float(rows, cell->k_space);
            row_float(rows, cell->k_time);
            row_end(rows);
        }
    return rows_end(rows);
}

SQL_FUNCTION(pp_st_test)
{
    MonteCarlo simulations = {arg_integer(call, "nsim", 1, MAX_SIMULATIONS, 99),
                              arg_random(call, "pp_st_test")};
    const Pattern *pattern = arg_timed_pattern(call);
    TestResult result;

    if (pattern == NULL)
        return return_test_of_null(call, space_time_test_blank(), "pattern");
    call_check(call, space_time_test(call->job, pattern, arg_grid(call), &simulations, &result));
    return return_test(call, &result);
}
