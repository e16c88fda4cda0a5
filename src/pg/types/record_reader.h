/* The columns of a point, from a row of any type. */
#ifndef PG_TYPES_RECORD_READER_H
#define PG_TYPES_RECORD_READER_H

#include "pg/types/point_buffer.h"

#include "access/htup.h"

/* It serves one type of row. */
typedef struct RecordReader RecordReader;

RecordReader *record_reader_create(Oid type, int32 typmod, MemoryContext context);

/* One that serves this row. `last` is what the previous call gave, or NULL. */
RecordReader *record_reader_for(RecordReader *last, HeapTupleHeader row, MemoryContext context);

/* Readies a buffer for the points that it reads. */
void record_reader_prepare(const RecordReader *reader, PointBuffer *buffer);

/* A point without its place, valid until the next call. A row that is NULL has no values. */
PointValue *record_read(RecordReader *reader, HeapTupleHeader row, PointBuffer *buffer);

#endif
