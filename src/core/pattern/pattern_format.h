/* The stored form of a pattern; docs/formats.md describes it. */
#ifndef CORE_PATTERN_PATTERN_FORMAT_H
#define CORE_PATTERN_PATTERN_FORMAT_H

#include "core/base/stored.h"
#include "core/pattern/pattern.h"

/* The fixed part at the start, from which the count and the extent of the region's bytes follow. */
#define PATTERN_HEAD_BYTES 36

/* The values are stored. */
typedef enum SpaceTag
{
    SPACE_TAG_PLANE = 1,
    SPACE_TAG_BOX = 2
} SpaceTag;

typedef struct PatternHead
{
    uint16_t version;
    uint32_t contents;   /* flags for the fields in version 1, and then the space's tag */
    uint32_t part_count; /* of labels in version 1, and then of sections */
    uint64_t count;
    uint64_t outside;
    uint64_t space_bytes;

    /* These follow from the above, and mean the same in every version. */
    SpaceTag space;
    uint64_t region_bytes; /* the region's shape follows the head */
} PatternHead;

/* In the lowest version that holds it. */
void pattern_write(ByteWriter *writer, const Pattern *pattern);

Status pattern_read_head(Job *job, ByteReader *reader, PatternHead *head);
bool pattern_head_is_3d(const PatternHead *head);

/*
 * Checks enough for every function in the core to be safe on the result, which points into the
 * reader's buffer. A three-dimensional pattern is refused, since most of them would take it for its
 * shadow on the floor; the second form is for callers that handle one.
 */
Status pattern_read(Job *job, ByteReader *reader, Pattern *pattern);
Status pattern_read_any(Job *job, ByteReader *reader, Pattern *pattern);

/* The slower checks, for a pattern that comes from outside. They leave out the region. */
Status pattern_verify(Job *job, const Pattern *pattern);

#endif
