/*
 * What the extension's stored types share. Inside the database a value is a varlena in one of the
 * core's formats. Outside it is those bytes and their CRC-32C, in hexadecimal as text.
 */
#ifndef PG_RUNTIME_STORED_H
#define PG_RUNTIME_STORED_H

#include "pg/runtime/call.h"

#include "core/base/bytes.h"

/* Faults the pages in between looks for a cancel, as the core's writers never look. */
bytea *allocate_bytea(size_t length);

typedef void (*StoredWriter)(ByteWriter *writer, const void *object);

/* Raises an error for a value that pg_dump could not write. */
void stored_check_size(size_t length);

/* Writes the object twice, first to measure it. Refuses a value that pg_dump could not write. */
Datum stored_datum(StoredWriter write, const void *object);

/* The bytes of a value, which last until the function returns. */
ByteReader stored_reader(Datum value);

/* The same for as many of the first bytes as it has, without fetching the rest. */
ByteReader stored_reader_of_start(Datum value, size_t length);

/* Reads a whole value that came from outside, and raises an error unless it is sound. */
typedef void (*StoredCheck)(Call *call, ByteReader *reader);

Datum stored_from_text(Call *call, StoredCheck check);
Datum stored_from_binary(Call *call, StoredCheck check);

/* Defines a type's input and receive functions. pp_stored_out and pp_stored_send serve all. */
#define STORED_TYPE_INPUT(prefix, check)                                                           \
    SQL_FUNCTION(prefix##_in)                                                                      \
    {                                                                                              \
        return stored_from_text(call, check);                                                      \
    }                                                                                              \
    SQL_FUNCTION(prefix##_recv)                                                                    \
    {                                                                                              \
        return stored_from_binary(call, check);                                                    \
    }

#endif
