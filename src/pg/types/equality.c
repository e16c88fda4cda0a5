/* Comparing and hashing stored values by their bytes. Indexes on disk depend on both. */
#include "pg/runtime/stored.h"

#include "access/detoast.h"
#include "common/hashfn.h"
#include "miscadmin.h"

/* How much is read between two looks for a cancel. It is part of the hash. */
#define PIECE_BYTES ((size_t) 1 << 20)

/* The shorter comes first, so most comparisons fetch nothing. */
static int
compare(FunctionCallInfo fcinfo)
{
    size_t size = toast_raw_datum_size(PG_GETARG_DATUM(0));
    size_t other_size = toast_raw_datum_size(PG_GETARG_DATUM(1));

    if (size != other_size)
        return size < other_size ? -1 : 1;

    bytea *a = PG_GETARG_BYTEA_PP(0), *b = PG_GETARG_BYTEA_PP(1);
    size_t length = VARSIZE_ANY_EXHDR(a);
    int order = 0;

    for (size_t done = 0; order == 0 && done < length; done += PIECE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        order =
            memcmp(VARDATA_ANY(a) + done, VARDATA_ANY(b) + done, Min(PIECE_BYTES, length - done));
    }
    PG_FREE_IF_COPY(a, 0);
    PG_FREE_IF_COPY(b, 1);
    return order;
}

FMGR_FUNCTION(pp_stored_compare)
{
    PG_RETURN_INT32(compare(fcinfo));
}

#define COMPARISON(name, test)                                                                     \
    FMGR_FUNCTION(name)                                                                            \
    {                                                                                              \
        int order = compare(fcinfo);                                                               \
                                                                                                   \
        PG_RETURN_BOOL(test);                                                                      \
    }

COMPARISON(pp_stored_eq, order == 0)
COMPARISON(pp_stored_ne, order != 0)
COMPARISON(pp_stored_lt, order < 0)
COMPARISON(pp_stored_le, order <= 0)
COMPARISON(pp_stored_gt, order > 0)
COMPARISON(pp_stored_ge, order >= 0)

FMGR_FUNCTION(pp_stored_hash)
{
    bytea *value = PG_GETARG_BYTEA_PP(0);
    size_t length = VARSIZE_ANY_EXHDR(value);
    uint32 hash = 0;

    for (size_t done = 0; done < length; done += PIECE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        hash = hash_combine(hash, hash_bytes((const unsigned char *) VARDATA_ANY(value) + done,
                                             (int) Min(PIECE_BYTES, length - done)));
    }
    PG_FREE_IF_COPY(value, 0);
    PG_RETURN_UINT32(hash);
}
