/* Points as they arrive from rows: columns that grow, in a memory context. */
#ifndef PG_TYPES_POINT_BUFFER_H
#define PG_TYPES_POINT_BUFFER_H

#include "postgres.h"

#include "lib/stringinfo.h"

#include "core/pattern/pattern.h"

typedef struct PointRow
{
    double x, y, z;
    int64 id, time;
    uint32 type;
    double mark;
} PointRow;

typedef struct PointBuffer
{
    MemoryContext context;
    bool has_ids, has_types, has_marks, has_z, has_times;
    size_t count, capacity;
    double *x, *y, *z, *marks;
    int64_t *ids, *times;
    uint32_t *types;

    struct label_hash *label_numbers;
    size_t label_count, label_capacity, label_bytes;
    const char **labels;
} PointBuffer;

/* Makes room for that many more points. */
void point_buffer_reserve(PointBuffer *buffer, size_t more);

static inline void
point_buffer_add(PointBuffer *buffer, const PointRow *row)
{
    if (buffer->count == buffer->capacity)
        point_buffer_reserve(buffer, 1);

    size_t i = buffer->count++;

    buffer->x[i] = row->x;
    buffer->y[i] = row->y;
    if (buffer->has_ids)
        buffer->ids[i] = row->id;
    if (buffer->has_types)
        buffer->types[i] = row->type;
    if (buffer->has_marks)
        buffer->marks[i] = row->mark;
    if (buffer->has_z)
        buffer->z[i] = row->z;
    if (buffer->has_times)
        buffer->times[i] = row->time;
}

/* A view of its columns. The caller adds the range of z, or the period. */
static inline Points
point_buffer_points(const PointBuffer *buffer)
{
    return (Points){buffer->count, buffer->x,     buffer->y,      buffer->ids,
                    buffer->types, buffer->marks, .z = buffer->z, .times = buffer->times};
}

/* The number of the type with this label, which is copied if it is new. */
uint32 point_buffer_type(PointBuffer *buffer, const char *label);

/* The form in which a parallel worker hands its points to the leader, on the same machine. */
void point_buffer_send(const PointBuffer *buffer, StringInfo message);

/* Adds the points of such a message. */
void point_buffer_receive(PointBuffer *buffer, StringInfo message);

#endif
