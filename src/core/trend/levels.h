/* Factors as they are within a region. */
#ifndef CORE_TREND_LEVELS_H
#define CORE_TREND_LEVELS_H

#include "core/trend/trend.h"

/*
 * Empties each level that has no area in the region, and parses the formula anew. Such a level is
 * then never the baseline, takes no point on the region's boundary, and has no fitted intensity.
 */
Status trend_drop_absent_levels(Job *job, const Pattern *pattern, Trend *trend);

#endif
