/* PostGIS's box3d as the box of a three-dimensional pattern: the one place where it is checked. */
#ifndef PG_TYPES_BOX3D_H
#define PG_TYPES_BOX3D_H

#include "pg/runtime/call.h"

#include "core/geometry/cuboid.h"
#include "core/geometry/region.h"

typedef struct GivenBox
{
    Cuboid cuboid; /* zeros if there is none yet */
    int32 srid;    /* 0 for a box that was written as text */
} GivenBox;

static inline bool
box_is_given(const GivenBox *box)
{
    return box->cuboid.z.low < box->cuboid.z.high;
}

__attribute__((noreturn)) void raise_null_box(void);

GivenBox box_from_datum(Call *call, Datum value);

/* Keeps the first box of a group, and raises an error if a later one differs. */
void accept_box(GivenBox *of_group, const GivenBox *box);

/* The last box3d that a call site has read, so that one which repeats costs little. Starts zeroed.
 */
typedef struct BoxCache
{
    bool is_filled;
    Size length;
    char bytes[64];
    GivenBox box;
} BoxCache;

const GivenBox *box_of_row(BoxCache *cache, Datum value);

/*
 * Its floor, in the SRID of the points, or in its own if that is NO_SRID_YET. Longitude and
 * latitude are refused.
 */
const Region *floor_of_box(Call *call, const GivenBox *box, int32 srid_of_points);

#endif
