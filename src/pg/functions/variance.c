/* The variance of a summary function, by blocks. */
#include "pg/types/curve.h"

#include "core/envelope/block_variance.h"
#include "pg/types/pattern.h"

#define DEFAULT_BLOCKS_ALONG_A_SIDE 4

SQL_FUNCTION(pp_variance)
{
    CurveRequest request = arg_statistic_request(call, "K");
    size_t nx = arg_integer(call, "nx", 1, MAX_BLOCKS, DEFAULT_BLOCKS_ALONG_A_SIDE);
    size_t ny = arg_integer(call, "ny", 1, MAX_BLOCKS, (int64) nx);
    const Pattern *pattern = arg_pattern(call, "pattern");
    CurvePlan plan;
    CurveVariance result;

    call_check(call, check_block_grid(call->job, nx, ny));
    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, curve_plan(call->job, pattern, &request, &plan));
    call_check(call, block_variance(call->job, &plan, pattern, nx, ny, &result));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < plan.count; i++)
    {
        row_float(rows, plan.r[i]);
        row_float(rows, result.estimate[i]);
        row_float(rows, result.variance[i]);
        row_float(rows, result.lo[i]);
        row_float(rows, result.hi[i]);
        row_end(rows);
    }
    return rows_end(rows);
}
