#include "pg/runtime/stored.h"

#include "access/detoast.h"
#include "access/table.h"
#include "access/tableam.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"
#include "port/pg_crc32c.h"
#include "utils/builtins.h"

#include "core/base/numeric.h"
#include "core/base/stored.h"

#define CHECKSUM_BYTES 4
#define LEAST_PAGE_BYTES 4096

/* How much is converted between two looks for a cancel. */
#define PIECE_BYTES ((size_t) 1 << 20)

void
stored_check_size(size_t length)
{
    if (length > MAX_VALUE_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a value of %zu MB exceeds the limit of %zu MB", length >> 20,
                       MAX_VALUE_BYTES >> 20));
}

bytea *
allocate_bytea(size_t length)
{
    bytea *value = palloc(VARHDRSZ + length);

    SET_VARSIZE(value, VARHDRSZ + length);
    prefer_huge_pages(value, length);
    for (size_t done = 0; done < length; done += LEAST_PAGE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        VARDATA(value)[done] = 0;
    }
    return value;
}

static bytea *
allocate_value(size_t length)
{
    stored_check_size(length - size_min(length, CHECKSUM_BYTES));
    return allocate_bytea(length);
}

Datum
stored_datum(StoredWriter write, const void *object)
{
    ByteWriter measure = {0};

    write(&measure, object);

    bytea *value = allocate_value(measure.position + CHECKSUM_BYTES);

    write(&(ByteWriter){.data = (uint8 *) VARDATA(value)}, object);
    SET_VARSIZE(value, VARHDRSZ + measure.position);
    return PointerGetDatum(value);
}

static ByteReader
reader_of(const bytea *value)
{
    return (ByteReader){.data = (const uint8 *) VARDATA_ANY(value),
                        .length = VARSIZE_ANY_EXHDR(value)};
}

/*
 * PostgreSQL's detoasting allocates and fills in one step, which leaves no moment to ask for huge
 * pages. So for the plain case this makes the same call of the table access method as detoast.c
 * does. Without it, the density or the quadrat counts of 4 million stored points take 1.5 times as
 * long.
 */
static bytea *
fetch_value(Datum value)
{
    struct varlena *stored = (struct varlena *) DatumGetPointer(value);
    struct varatt_external pointer;

    if (!VARATT_IS_EXTERNAL_ONDISK(stored))
        return DatumGetByteaP(value);
    VARATT_EXTERNAL_GET_POINTER(pointer, stored);
    if (VARATT_EXTERNAL_IS_COMPRESSED(pointer))
        return DatumGetByteaP(value);

    int32 length = VARATT_EXTERNAL_GET_EXTSIZE(pointer);
    bytea *fetched = allocate_value(length);
    Relation toast = table_open(pointer.va_toastrelid, AccessShareLock);

    table_relation_fetch_toast_slice(toast, pointer.va_valueid, length, 0, length, fetched);
    table_close(toast, AccessShareLock);
    return fetched;
}

ByteReader
stored_reader(Datum value)
{
    return reader_of(fetch_value(value));
}

ByteReader
stored_reader_of_start(Datum value, size_t length)
{
    return reader_of(DatumGetByteaPSlice(value, 0, Min(length, MAX_VALUE_BYTES)));
}

static uint32
checksum(const uint8 *bytes, size_t length)
{
    pg_crc32c crc;

    INIT_CRC32C(crc);
    for (size_t done = 0; done < length; done += PIECE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        COMP_CRC32C(crc, bytes + done, size_min(PIECE_BYTES, length - done));
    }
    FIN_CRC32C(crc);
    return crc;
}

/* ---- Out ---- */

static bytea *
with_checksum(Datum value)
{
    ByteReader stored = stored_reader(value);
    bytea *external = allocate_value(stored.length + CHECKSUM_BYTES);
    ByteWriter writer = {.data = (uint8 *) VARDATA(external)};

    write_bytes(&writer, stored.data, stored.length);
    write_unsigned(&writer, checksum(stored.data, stored.length), CHECKSUM_BYTES);
    return external;
}

FMGR_FUNCTION(pp_stored_send)
{
    PG_RETURN_BYTEA_P(with_checksum(PG_GETARG_DATUM(0)));
}

FMGR_FUNCTION(pp_stored_out)
{
    bytea *external = with_checksum(PG_GETARG_DATUM(0));
    size_t length = VARSIZE(external) - VARHDRSZ;
    char *hex = palloc(2 * length + 1);

    for (size_t done = 0; done < length; done += PIECE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        hex_encode(VARDATA(external) + done, size_min(PIECE_BYTES, length - done), hex + 2 * done);
    }
    hex[2 * length] = '\0';
    pfree(external);
    PG_RETURN_CSTRING(hex);
}

/* ---- In ---- */

static Datum
accept_external(Call *call, bytea *external, StoredCheck check)
{
    ByteReader reader = reader_of(external);

    if (reader.length < CHECKSUM_BYTES)
        call_raise(call, stored_damaged(call->job, "it is truncated"));
    reader.length -= CHECKSUM_BYTES;

    ByteReader trailer = {.data = reader.data + reader.length, .length = CHECKSUM_BYTES};
    bool intact = read_unsigned(&trailer, CHECKSUM_BYTES) == checksum(reader.data, reader.length);

    /* First, so that a value of a newer format or another type is called that. */
    check(call, &reader);
    call_check(call, stored_check_end(call->job, &reader));
    if (!intact)
        call_raise(call, stored_damaged(call->job, "its checksum is wrong"));
    SET_VARSIZE(external, VARHDRSZ + reader.length);
    return PointerGetDatum(external);
}

Datum
stored_from_text(Call *call, StoredCheck check)
{
    const char *hex = DatumGetCString(call->fcinfo->args[0].value);
    size_t digits = strspn(hex, "0123456789abcdefABCDEF");

    if (hex[digits] != '\0' || digits % 2 != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("the value is damaged or truncated: it must be pairs of hexadecimal digits, "
                       "which end at character %zu",
                       digits - digits % 2),
                errhint(UNTYPED_HINT));

    bytea *external = allocate_value(digits / 2);

    for (size_t done = 0; done < digits; done += PIECE_BYTES)
    {
        CHECK_FOR_INTERRUPTS();
        hex_decode(hex + done, size_min(PIECE_BYTES, digits - done), VARDATA(external) + done / 2);
    }
    return accept_external(call, external, check);
}

Datum
stored_from_binary(Call *call, StoredCheck check)
{
    StringInfo message = (StringInfo) DatumGetPointer(call->fcinfo->args[0].value);
    int length = message->len - message->cursor;
    bytea *external = allocate_value(length);

    pq_copymsgbytes(message, VARDATA(external), length);
    return accept_external(call, external, check);
}
