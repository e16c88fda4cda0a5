/*
 * Regression of the presence of points in pixels (Baddeley et al. 2010, Electron. J. Statist. 4).
 *
 * Let m be a pixel's area in the region times exp(offset + t . z) at its centre. It holds a point
 * with probability m / (1 + m) under the logit link, and 1 - exp(-m) under the cloglog link.
 * Written as the sum of log m over the occupied pixels less a sum over all pixels, the
 * log-likelihood has the form of a Poisson process's, so the same fitter finds its maximum.
 */
#ifndef CORE_MODEL_POISSON_PRESENCE_H
#define CORE_MODEL_POISSON_PRESENCE_H

#include "core/model/likelihood.h"

typedef enum PixelLink
{
    LINK_LOGIT,
    LINK_CLOGLOG
} PixelLink;

typedef struct PixelRegression
{
    PixelLink link;
    double pixel_size;
} PixelRegression;

/* The pixels that hold points and have covariates. */
typedef struct Presence
{
    Points occupied; /* their centres */
    Cells cells;
    size_t point_count;
    double missing_area; /* of the occupied pixels without covariates */

    /* Makes the fitter's value the log-likelihood less point_count log(a whole pixel's area). */
    double constant;
} Presence;

/* The mesh has the empty pixels, and keeps the trend. */
Status presence_build(Job *job, PixelRegression regression, const Pattern *pattern,
                      const Trend *trend, Presence *presence, Mesh *mesh);

#endif
