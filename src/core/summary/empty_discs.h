/*
 * Hanisch's F without test locations, for when its weight rests on a few of them: as it does along
 * the middle of a narrow region with few points.
 */
#ifndef CORE_SUMMARY_EMPTY_DISCS_H
#define CORE_SUMMARY_EMPTY_DISCS_H

#include "core/geometry/tree.h"
#include "core/summary/curve.h"

#define EMPTY_DISCS_MAX_POINTS 32768

/* Writes the plan's count of estimates, for a tree of at most that many points. */
Status hanisch_by_empty_discs(Job *job, const CurvePlan *plan, const Tree *points,
                              double *estimates);

#endif
