#include "core/pattern/labels.h"

#include <stdlib.h>

#include "core/base/sort.h"

static int
compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *) a, *(const char *const *) b);
}

/* Few enough names, or a long enough common start, to leave to qsort, which cannot be cancelled. */
#define FEW_NAMES 4096
#define LONG_PREFIX 256

/* Sorts names that agree in their first `depth` bytes, by the next eight, and so on. */
static Status
sort_names(Job *job, const char **names, size_t count, size_t depth)
{
    SortItem *items;

    if (count <= FEW_NAMES || depth > LONG_PREFIX)
    {
        qsort(names, count, sizeof *names, compare_names);
        return job_poll(job);
    }
    TRY(ALLOCATE_ZEROED(job, items, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        for (size_t byte = 0; byte < 8 && names[i][depth + byte] != '\0'; byte++)
            items[i].key |= (uint64_t) (uint8_t) names[i][depth + byte] << (56 - 8 * byte);
        memcpy(&items[i].payload, &names[i], sizeof *names);
    }
    TRY(sort_items(job, items, count));
    for (size_t i = 0, first = 0; i < count; i++)
    {
        memcpy(&names[i], &items[i].payload, sizeof *names);
        if (i + 1 < count && items[i + 1].key == items[i].key)
            continue;
        if ((items[i].key & 0xFF) != 0)
            TRY(sort_names(job, names + first, i + 1 - first, depth + 8));
        first = i + 1;
    }
    job_free(job, items);
    return STATUS_SUCCESS;
}

Status
sort_labels(Job *job, const char **names, size_t count)
{
    return sort_names(job, names, count, 0);
}

Status
labels_ascend(Job *job, const Labels *labels, bool *ascend)
{
    const char *const *names = labels->names;

    *ascend = true;
    for (size_t i = 0; *ascend && i < labels->count; i++)
    {
        TRY(job_poll_step(job, i));
        *ascend = names[i] != NULL && (i == 0 || strcmp(names[i - 1], names[i]) < 0);
    }
    return STATUS_SUCCESS;
}

uint32_t
find_label(const Labels *labels, const char *name)
{
    const char *const *found =
        labels->count > 0 ? bsearch(&name, labels->names, labels->count, sizeof name, compare_names)
                          : NULL;

    return found != NULL ? (uint32_t) (found - labels->names) : NO_TYPE;
}
