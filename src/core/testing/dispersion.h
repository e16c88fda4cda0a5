/* Indices of how unevenly points fall into tiles. docs/methods/quadrats.md defines them. */
#ifndef CORE_TESTING_DISPERSION_H
#define CORE_TESTING_DISPERSION_H

#include "core/testing/quadrats.h"

typedef enum DispersionIndex
{
    INDEX_VARIANCE_TO_MEAN,
    INDEX_CLUSTER_SIZE,
    INDEX_GREEN,
    INDEX_CROWDING,
    INDEX_PATCHINESS,
    INDEX_MORISITA,
    INDEX_POISSON_FIT,
    INDEX_MORAN,
    INDEX_GEARY,
    INDEX_COUNT
} DispersionIndex;

extern const char *const dispersion_names[INDEX_COUNT];

typedef struct Dispersion
{
    double value, p_value;
} Dispersion;

/* Writes INDEX_COUNT indices, from uniform expected counts. `parts` is as for visit_joins. */
Status dispersion_indices(Job *job, const QuadratCounts *counts, const Shape *parts,
                          Dispersion *indices);

#define MAX_MORISITA_SIDE 1024

typedef struct MorisitaScale
{
    size_t side; /* tiles along each side of the region's box */
    double diameter, index;
} MorisitaScale;

/* On ever finer grids, from 2 by 2 until a tile holds about one point. */
Status morisita_scales(Job *job, const Pattern *pattern, MorisitaScale **scales, size_t *count);

#endif
