/* The window function pp_adjust. Its first row adjusts the whole partition. */
#include "pg/runtime/call.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/memutils.h"
#include "windowapi.h"

#include "core/testing/adjust.h"

static double *
partition_values(WindowObject window)
{
    int64 count = WinGetPartitionRowCount(window), limit = MaxAllocSize / sizeof(double);

    if (count > limit)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a partition of %lld rows exceeds the limit of %lld", (long long) count,
                       (long long) limit));
    return WinGetPartitionLocalMemory(window, count * sizeof(double));
}

static double
p_value_of_row(WindowObject window, int row)
{
    bool is_null;
    Datum datum = WinGetFuncArgInPartition(window, 0, row, WINDOW_SEEK_HEAD, false, &is_null, NULL);
    double value = is_null ? NAN : DatumGetFloat8(datum);

    if (!is_null && !(value >= 0 && value <= 1))
        raise_invalid(errmsg("p_value must be between 0 and 1, not %s", float8out_internal(value)));
    return value;
}

static int
method_of_row(Call *call, WindowObject window, int row)
{
    bool is_null;
    Datum datum = WinGetFuncArgInPartition(window, 1, row, WINDOW_SEEK_HEAD, false, &is_null, NULL);
    int method = ADJUST_BH;

    if (!is_null)
    {
        const char *word = utf8_from_server(TextDatumGetCString(datum));

        call_check(call,
                   word_find(call->job, "method", word, strlen(word), adjustment_words, &method));
    }
    return method;
}

static Datum
adjust_partition(Call *call)
{
    WindowObject window = (WindowObject) call->fcinfo->context;
    double *values = partition_values(window);
    int count = (int) WinGetPartitionRowCount(window), method = method_of_row(call, window, 0);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "pointpattern row", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);

    for (int row = 0; row < count; row++)
    {
        int own = method_of_row(call, window, row);

        CHECK_FOR_INTERRUPTS();
        if (own != method)
            raise_invalid(errmsg("the rows of one partition have different methods: %s and %s",
                                 word_name(adjustment_words, method),
                                 word_name(adjustment_words, own)),
                          errhint("Add the method to PARTITION BY."));
        values[row] = p_value_of_row(window, row);
        MemoryContextReset(scratch);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    call_check(call, adjust_p_values(call->job, method, values, count));
    return (Datum) 0;
}

FMGR_FUNCTION(pp_adjust)
{
    WindowObject window = PG_WINDOW_OBJECT();

    if (!WindowObjectIsValid(window))
        elog(ERROR, "window function called in non-window context");

    int64 row = WinGetCurrentPosition(window);

    if (row == 0)
        (void) call_run(fcinfo, adjust_partition);

    double value = partition_values(window)[row];

    fcinfo->isnull = isnan(value);
    PG_RETURN_FLOAT8(value);
}
