/* What makes an analysis of space and time mislead. The patterns must have times. */
#ifndef CORE_CHECKS_TIME_CHECKS_H
#define CORE_CHECKS_TIME_CHECKS_H

#include "core/pattern/pattern.h"

/* Counts the points that have the place and the time of an earlier one, and warns of any. */
Status warn_of_repeated_events(Job *job, const Pattern *pattern, size_t *repeats);

/* Warns if the longest lag, unless it is 0, is too short to join any two different times. */
Status warn_of_short_lag(Job *job, const Pattern *pattern, uint64_t lag, bool *is_short);

#endif
