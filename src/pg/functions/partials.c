/* What a partial of any kind tells. */
#include "core/partial/partial_format.h"
#include "pg/runtime/stored.h"
#include "pg/types/partial.h"
#include "pg/types/pattern.h"

static Partial
arg_partial_head(Call *call)
{
    ByteReader reader = stored_reader_of_start(arg_datum(call, "partial"), PARTIAL_HEAD_BYTES);
    Partial head;

    call_check(call, partial_read_head(call->job, &reader, &head));
    return head;
}

SQL_FUNCTION(pp_count_of_partial)
{
    Partial head = arg_partial_head(call);

    partial_warn_of_outside(call->job, &head);
    return Int64GetDatum((int64) head.count);
}

SQL_FUNCTION(pp_region_of_partial)
{
    return stored_outline(call, arg_datum(call, "partial"), PARTIAL_HEAD_BYTES,
                          arg_partial_head(call).stored_region.length);
}
