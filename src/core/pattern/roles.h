/* Choosing the columns that analyses read, and renaming types. */
#ifndef CORE_PATTERN_ROLES_H
#define CORE_PATTERN_ROLES_H

#include "core/pattern/pattern.h"

/* A name that is NULL leaves its role where it is. */
typedef struct RoleChoice
{
    const char *type, *mark, *time;
    Period period; /* zeros for the span of the times, or the period that they have already */
} RoleChoice;

/*
 * Shares the values, in their order, unless points are dropped for a time that is NULL or outside
 * the period. `*result` is NULL, with a warning, if the period is to be a span without length.
 */
Status pattern_use(Job *job, const Pattern *pattern, const RoleChoice *choice,
                   const Pattern **result);

/* The type from[i] becomes to[i]. On either side NULL stands for having no type. */
Status pattern_recode(Job *job, const Pattern *pattern, const char *const *from,
                      const char *const *to, size_t count, Pattern *result);

#endif
