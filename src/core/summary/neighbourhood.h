/* What each point has around it: its neighbours of each type, and their marks. */
#ifndef CORE_SUMMARY_NEIGHBOURHOOD_H
#define CORE_SUMMARY_NEIGHBOURHOOD_H

#include "core/pairs/pair_walk.h"
#include "core/summary/neighbours.h"

/* One point's neighbours of one type. */
typedef struct Tally
{
    uint32_t count, marked;
    double sum, least, greatest; /* of the marks, if some have one */
} Tally;

/* Hands out the tallies of a pattern's points, a run of points at a time. */
typedef struct Neighbourhoods
{
    const Pattern *pattern;
    size_t width;  /* tallies for each point: one for each label, or one if there are no labels */
    size_t run;    /* the most points to ask for at once */
    double radius; /* with the tolerance */
    NeighbourFinder finder; /* if its k is not 0 */
    PairIndex index;        /* otherwise */
} Neighbourhoods;

/*
 * Neighbours are the other points within `radius`, which may be infinite, and unless k is 0 only
 * the k nearest of those. If the pattern has labels, every point must have a type.
 */
Status neighbourhoods_build(Job *job, const Pattern *pattern, double radius, size_t k,
                            Neighbourhoods *neighbourhoods);

/* For `count` points from row `first`. */
Status tally_neighbours(Job *job, const Neighbourhoods *neighbourhoods, size_t first, size_t count,
                        Tally *tallies);

/* How a point's mark goes with that of its nearest neighbour. */
typedef struct NearestCorrelation
{
    double unnormalised; /* the mean product */
    double normalised;   /* over the squared mean of all marks */
    double correlation;  /* Pearson's */
    size_t count;        /* of points whose neighbour is no further than the boundary */
} NearestCorrelation;

/* Every point must have a mark. */
Status nearest_correlation(Job *job, const Pattern *pattern, NearestCorrelation *result);

#endif
