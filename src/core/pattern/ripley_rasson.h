/* The estimate of an unknown convex region from points scattered in it (Ripley and Rasson 1977). */
#ifndef CORE_PATTERN_RIPLEY_RASSON_H
#define CORE_PATTERN_RIPLEY_RASSON_H

#include "core/pattern/pattern.h"

typedef enum EstimateShape
{
    ESTIMATE_CONVEX,
    ESTIMATE_RECTANGLE
} EstimateShape;

/*
 * The points may come in any order. The result is canonical, and has no paths if they span no
 * area.
 */
Status ripley_rasson(Job *job, int32_t srid, const Points *points, EstimateShape kind,
                     Shape *region);

#endif
