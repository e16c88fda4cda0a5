/* Places that hold many points, as a geocoder's fallback or an institution's address does. */
#ifndef CORE_CHECKS_STACKS_H
#define CORE_CHECKS_STACKS_H

#include "core/checks/addresses.h"

/* Fewer equal rows than this are taken for repeats. */
#define LEAST_STACK 5

/*
 * Sets `is_stacked` for each point. On a coarse grid points share places anyway, so then only
 * those places count that hold far more than the ones about them.
 */
Status find_stacks(Job *job, const Addresses *addresses, const bool *is_original, bool on_grid,
                   bool *is_stacked);

#endif
