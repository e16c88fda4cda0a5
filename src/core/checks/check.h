/* What may be wrong with a table of places, where it is, and what to do, in plain words. */
#ifndef CORE_CHECKS_CHECK_H
#define CORE_CHECKS_CHECK_H

#include "core/pattern/pattern.h"

/* So many strays, and as many stacks, get a finding each. Further ones share one. */
#define LISTED_PLACES 20

#define FINDING_MAX_PLACES 100

typedef struct Finding
{
    const char *kind;
    uint64_t count; /* of points */

    /* A point at each of its places, or at an even choice of them. */
    size_t place_count;
    uint32_t points[FINDING_MAX_PLACES];

    char advice[800];
} Finding;

typedef struct Findings
{
    size_t count;
    Finding *items; /* kind after kind, in the order in which to mend them; the worst first */
} Findings;

Status pattern_check(Job *job, const Pattern *pattern, Findings *findings);

#endif
