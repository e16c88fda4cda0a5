/* Which tiles of a tessellation are neighbours. */
#ifndef CORE_TILES_JOINS_H
#define CORE_TILES_JOINS_H

#include "core/tiles/tessellation.h"

typedef void (*JoinVisitor)(void *context, size_t tile, size_t other);

/*
 * Visits once each pair of tiles with area that share a side, not just a corner. For the user's
 * tiles, `parts` holds what belongs to each; a grid has no use for it.
 */
Status visit_joins(Job *job, const Tessellation *tiles, const Shape *parts, JoinVisitor visit,
                   void *context);

#endif
