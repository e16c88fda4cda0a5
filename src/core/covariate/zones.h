/*
 * Labelled polygons, which may overlap and may leave gaps. A place has the level of the first zone
 * that covers it. Zones never change once built, and any number of threads may query them.
 */
#ifndef CORE_COVARIATE_ZONES_H
#define CORE_COVARIATE_ZONES_H

#include "core/base/bytes.h"
#include "core/formula/expression.h"
#include "core/tiles/tessellation.h"

#define MAX_ZONES 1000000

typedef struct Zones
{
    int32_t srid;
    size_t count;
    const Shape *shapes;    /* canonical, or empty */
    const uint32_t *levels; /* of each zone; NO_TYPE for one that stands for no value */
    FactorLevels factor;
    Tessellation tiles;
    EdgeIndex edges; /* of them all */
} Zones;

/* Labels may repeat and may be NULL. The zones keep the shapes and the labels' text. */
Status zones_build(Job *job, int32_t srid, const Shape *shapes, const char *const *labels,
                   size_t count, Zones *zones);

/* The same levels, without the zones of those for which `keep` is false. */
Status zones_filter(Job *job, const Zones *zones, const bool *keep, Zones *part);

/* NaN where there is none. */
double zones_level_at(const Zones *zones, double x, double y);

/* Sets the flag of each level that may occur in the box, and leaves the others as they are. */
void zones_mark_levels(const Zones *zones, Box box, bool *marks);

void zones_write(ByteWriter *writer, const Zones *zones);
Status zones_read(Job *job, ByteReader *reader, Zones *zones);

#endif
