/*
 * What the formats of all stored values share; docs/formats.md describes them.
 *
 * A value begins with its format version and its kind, two bytes each. Arrays begin at a multiple
 * of eight bytes counted from four bytes before the value, which is where the host keeps its own
 * length word, so that they can be used where they lie.
 */
#ifndef CORE_BASE_STORED_H
#define CORE_BASE_STORED_H

#include "core/base/bytes.h"

/* For a literal that PostgreSQL took for a stored value, since a function has forms for both. */
#define UNTYPED_HINT                                                                               \
    "If it is meant as a geometry or as text, cast it, as in 'LINESTRING(0 0, 5 5)'::geometry."

typedef struct StoredKind
{
    const char *name; /* of the SQL type */
    uint16_t tag;
    uint16_t version; /* the one that is written, and the newest that can be read */
} StoredKind;

void stored_write_header(ByteWriter *writer, const StoredKind *kind);
Status stored_read_header(Job *job, ByteReader *reader, const StoredKind *kind);

/* The same, for a kind that has a reader for each of its versions. */
Status stored_read_version(Job *job, ByteReader *reader, const StoredKind *kind, uint16_t *version);

/* Fails for a tag that this release does not know. `what` is such as "a section". */
Status stored_too_new(Job *job, const char *what, uint32_t tag);

void stored_write_array(ByteWriter *writer, const void *numbers, size_t count, size_t size);

/*
 * Points into the reader's buffer where it can, and at a copy otherwise. Gives NULL, with the error
 * recorded, on failure.
 */
const void *stored_read_array(Job *job, ByteReader *reader, uint64_t count, size_t size);

#define READ_ARRAY(job, reader, array, count)                                                      \
    JOB_ASSIGN(job, array, stored_read_array(job, reader, count, sizeof *(array)))

#define stored_damaged(job, what)                                                                  \
    job_fail(job, STATUS_DAMAGED_VALUE, "the stored value is damaged: %s", what)

/* Fails if the reader ran out of bytes. */
Status stored_check_complete(Job *job, const ByteReader *reader);

/* Also fails if bytes are left over. */
Status stored_check_end(Job *job, const ByteReader *reader);

#endif
