/* Partials of the counts in a grid of tiles, one sum for each tile. */
#ifndef CORE_PARTIAL_QUADRAT_PARTIAL_H
#define CORE_PARTIAL_QUADRAT_PARTIAL_H

#include "core/partial/partial.h"
#include "core/testing/quadrats.h"

/* The settings. */
enum
{
    QUADRAT_COLUMNS,
    QUADRAT_ROWS
};

extern const PartialKind quadrat_partial_kind;

/* As quadrat_observe, in the tiles that it makes. The region must have been indexed. */
Status quadrat_observe_partial(Job *job, const Partial *partial, Tessellation *tiles,
                               QuadratCounts *counts);

#endif
