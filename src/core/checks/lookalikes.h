/* Labels that differ only in case or in surrounding spaces, and so may be meant as one type. */
#ifndef CORE_CHECKS_LOOKALIKES_H
#define CORE_CHECKS_LOOKALIKES_H

#include "core/pattern/labels.h"

#define LOOKALIKES_ADVICE "If they mean the same, give lower(trim(type)) as the type."

typedef struct Lookalikes
{
    size_t count; /* of the labels that look like another */
    uint32_t
        *groups;     /* for each label, the first that it is like; NO_TYPE if it is like no other */
    char names[300]; /* quoted, group after group, for a message */
} Lookalikes;

/* The labels must be distinct. */
Status find_lookalikes(Job *job, const Labels *labels, Lookalikes *found);

/* One warning that names them, if there are any. */
Status warn_of_lookalikes(Job *job, const Labels *labels);

/*
 * For each label, the one that was probably meant, which is itself if it looks right. Of those that
 * are alike, the one with the most points is meant. So is one that is a slip of the finger away and
 * far more common.
 */
Status find_misspellings(Job *job, const Labels *labels, const size_t *counts, uint32_t **meant);

#endif
