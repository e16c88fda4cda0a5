/* Points as they arrive from rows: columns that grow, in a memory context. */
#ifndef PG_TYPES_POINT_BUFFER_H
#define PG_TYPES_POINT_BUFFER_H

#include "pg/runtime/call.h"

#include "lib/stringinfo.h"

#include "core/pattern/points.h"

/* A point is an array of these: one for each PointField, and then one for each named column. */
typedef union PointValue
{
    double number;
    int64 integer;
    uint32 label;
} PointValue;

typedef struct BufferColumn
{
    size_t slot;      /* of its value in a point */
    const char *name; /* in the server's encoding, as the labels are; NULL for a field */
    ColumnKind kind;
    void *values;

    struct label_hash *label_numbers;
    size_t label_count, label_capacity;
    const char **labels;
} BufferColumn;

typedef struct PointBuffer
{
    MemoryContext context;
    size_t count, capacity, label_bytes;
    size_t column_count;
    BufferColumn *columns; /* the fields, and then the named ones */
    size_t field_count;
    bool has_names; /* whether the named columns are known, even if there are none */
} PointBuffer;

/* Before any points or names. */
void point_buffer_add_field(PointBuffer *buffer, PointField field);

/*
 * Says which named columns the points have, and whether ids come with them. Points that are there
 * already have no values in them. Raises an error if it was told otherwise before.
 */
void point_buffer_set_names(PointBuffer *buffer, bool has_ids, const PointColumn *named,
                            size_t count);

/* Makes room for that many more points. */
void point_buffer_reserve(PointBuffer *buffer, size_t more);

static inline void
point_buffer_add(PointBuffer *buffer, const PointValue *point)
{
    if (buffer->count == buffer->capacity)
        point_buffer_reserve(buffer, 1);

    size_t i = buffer->count++;
    const BufferColumn *end = buffer->columns + buffer->column_count;

    for (const BufferColumn *column = buffer->columns; column < end; column++)
        if (column->kind == COLUMN_OF_LABELS)
            ((uint32 *) column->values)[i] = point[column->slot].label;
        else
            ((PointValue *) column->values)[i] = point[column->slot];
}

/* The number of this label in the column of that slot. It is copied if it is new. */
uint32 point_buffer_label(PointBuffer *buffer, size_t slot, const char *label);

/* A view of its columns, and the labels of its types. The caller adds the ranges. */
Points point_buffer_points(Call *call, const PointBuffer *buffer, Labels *labels);

/* The form in which a parallel worker hands its points to the leader, on the same machine. */
void point_buffer_send(const PointBuffer *buffer, StringInfo message);

/* Adds the points of such a message. */
void point_buffer_receive(PointBuffer *buffer, StringInfo message);

__attribute__((noreturn)) void raise_null_id(void);

#endif
