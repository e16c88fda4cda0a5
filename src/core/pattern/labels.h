/* The names of a pattern's types. */
#ifndef CORE_PATTERN_LABELS_H
#define CORE_PATTERN_LABELS_H

#include "core/base/job.h"

/* The type of a point that has none. */
#define NO_TYPE UINT32_MAX

/* In UTF-8. */
typedef struct Labels
{
    size_t count;
    const char *const *names;
} Labels;

/* Into byte order. */
Status sort_labels(Job *job, const char **names, size_t count);

/* Whether they are in that order, with none repeated or NULL. */
Status labels_ascend(Job *job, const Labels *labels, bool *ascend);

/* The position of a name among sorted labels, or NO_TYPE. */
uint32_t find_label(const Labels *labels, const char *name);

#endif
