/* Scaling and rotating about the origin, and then shifting: what keeps a pattern's shape. */
#ifndef CORE_PATTERN_TRANSFORM_H
#define CORE_PATTERN_TRANSFORM_H

#include "core/pattern/pattern.h"

typedef struct Similarity
{
    double scale;
    double cosine, sine;
    double dx, dy;
} Similarity;

/* The angle is in radians, anticlockwise. Quarter turns are exact, so rectangles stay such. */
Similarity similarity_of(double scale, double angle, double dx, double dy);

/* The pattern's region after the change, not yet canonical. Fails if it cannot be changed so. */
Status transform_region(Job *job, const Pattern *pattern, Similarity change, Shape *polygons);

/* The pattern in the region made of those polygons. It keeps every point; z is scaled too. */
Status pattern_transform(Job *job, const Pattern *pattern, Similarity change, const Region *region,
                         Pattern *result);

#endif
