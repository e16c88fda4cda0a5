/* The stored form of a partial, of any kind. */
#ifndef CORE_PARTIAL_PARTIAL_FORMAT_H
#define CORE_PARTIAL_PARTIAL_FORMAT_H

#include "core/partial/partial.h"

/* The fixed part at the start of the stored form, which the region follows. */
#define PARTIAL_HEAD_BYTES 32

void partial_write(ByteWriter *writer, const Partial *partial);

/* Fills in the kind, the two counts and the length of the stored region. */
Status partial_read_head(Job *job, ByteReader *reader, Partial *partial);

/* The result points into the reader's buffer, and merging into it changes that. */
Status partial_read(Job *job, ByteReader *reader, Partial *partial);

#endif
