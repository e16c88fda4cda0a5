/* The points of several patterns as one list. */
#ifndef CORE_PATTERN_SUPERIMPOSE_H
#define CORE_PATTERN_SUPERIMPOSE_H

#include "core/pattern/pattern.h"

typedef struct Layer
{
    const Pattern *pattern;
    const char *label; /* the type that all its points get; NULL keeps their own */
} Layer;

/*
 * The result is fit for pattern_build. It has ids only if every point had one, and times only if
 * every pattern had them, in the period that spans theirs. The patterns are planar.
 *
 * Columns are matched by name, and are NULL where a pattern lacks them. A role whose columns have
 * different names, or that labels decide, goes to the column that a plain pattern has for it.
 */
Status superimpose_points(Job *job, const Layer *layers, size_t count, Points *points,
                          Labels *labels);

#endif
