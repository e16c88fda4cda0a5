/* The pp_partial type, and the functions that only unpack one. */
#include "pg/types/partial.h"

#include "core/partial/partial_format.h"
#include "pg/runtime/stored.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

const Partial *
arg_partial(Call *call, const char *name, const PartialKind *kind)
{
    if (!arg_given(call, name))
        return NULL;

    ByteReader reader = stored_reader(arg_datum(call, name));
    Partial *partial = palloc(sizeof *partial);

    call_check(call, partial_read(call->job, &reader, partial));
    call_check(call, partial_check_kind(call->job, partial, kind));
    call_check(call, partial_index_region(call->job, partial));
    return partial;
}

const Partial *
arg_partial_for_result(Call *call, const PartialKind *kind)
{
    const Partial *partial = arg_partial(call, "partial", kind);

    if (partial != NULL)
        partial_warn_of_outside(call->job, partial);
    return partial;
}

static void
write_partial(ByteWriter *writer, const void *partial)
{
    partial_write(writer, partial);
}

Datum
return_partial(const Partial *partial)
{
    return stored_datum(write_partial, partial);
}

static void
check_external_partial(Call *call, ByteReader *reader)
{
    Partial partial;

    call_check(call, partial_read(call->job, reader, &partial));
    call_check(call, partial_index_region(call->job, &partial));
    verify_region(call, partial.region);
    if (partial.kind->has_tile && !polygons_are_valid(&partial.tile))
        call_raise(call, stored_damaged(call->job, "its tile is not a valid polygon"));
    if (partial.kind->verify != NULL)
        call_check(call, partial.kind->verify(call->job, &partial));
}

STORED_TYPE_INPUT(pp_partial, check_external_partial)
