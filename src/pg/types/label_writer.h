/* The label for a value of any discrete type. No setting of the session changes it. */
#ifndef PG_TYPES_LABEL_WRITER_H
#define PG_TYPES_LABEL_WRITER_H

#include "pg/runtime/call.h"

typedef struct LabelWriter
{
    Oid type;
    FmgrInfo output;
    uint32 settings; /* a bit for each that must be overridden */
} LabelWriter;

/* The type is no domain. */
void label_writer_begin(LabelWriter *writer, Oid type, MemoryContext context);

/* As the cast to text spells it: a boolean is not t or f, and a char(n) loses its padding. */
const char *label_of(LabelWriter *writer, Datum value);

#endif
