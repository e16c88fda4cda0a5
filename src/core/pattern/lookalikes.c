#include "core/pattern/lookalikes.h"

#include <locale.h>
#include <pthread.h>
#include <wctype.h>

#include "core/base/sort.h"
#include "core/base/words.h"

#define FINAL_SIGMA 0x3C2
#define SIGMA 0x3C3

/* Not the process's locale, which follows the database. */
static locale_t unicode;

static void
open_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t) 0);
}

static uint32_t
lower_case(uint32_t code)
{
    static pthread_once_t opened = PTHREAD_ONCE_INIT;

    if (code < 0x80)
        return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
    (void) pthread_once(&opened, open_unicode);
    return code == FINAL_SIGMA ? SIGMA : unicode != (locale_t) 0 ? towlower_l(code, unicode) : code;
}

/* With the spaces that do not break or have no width, and the byte order mark of a CSV file. */
static bool
is_space(uint32_t code)
{
    return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
           (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 || code == 0xFEFF;
}

static uint64_t
hash_with(uint64_t hash, uint32_t code)
{
    hash = (hash ^ code) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

/* Of the name in lower case, without its surrounding spaces. 64 bits are enough for a warning. */
static uint64_t
fingerprint(const char *name)
{
    uint64_t hash = UINT64_MAX, trimmed = hash;
    bool has_begun = false;

    while (*name != '\0')
    {
        const char *start = name;
        uint32_t code = next_character(&name);

        has_begun |= !is_space(code);
        if (has_begun)
            hash = hash_with(hash, lower_case(code));

        /* Bytes of another encoding stay apart. */
        while (code == REPLACEMENT_CHARACTER && start < name)
            hash = hash_with(hash, (uint8_t) *start++);
        if (!is_space(code))
            trimmed = hash;
    }
    return trimmed;
}

Status
find_lookalikes(Job *job, const Labels *labels, Lookalikes *found)
{
    SortItem *items;

    *found = (Lookalikes){0};
    TRY(ALLOCATE(job, found->groups, labels->count));
    TRY(ALLOCATE(job, items, labels->count));
    for (size_t i = 0; i < labels->count; i++)
    {
        TRY(job_poll_step(job, i));
        items[i] = (SortItem){fingerprint(labels->names[i]), i};
        found->groups[i] = NO_TYPE;
    }
    TRY(sort_items(job, items, labels->count));
    for (size_t i = 1, first = 0; i < labels->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (items[i].key != items[first].key)
            first = i;
        else
            found->groups[items[i].payload] = found->groups[items[first].payload] =
                (uint32_t) items[first].payload;
    }

    /* Again by group, so that the names come in the order of the labels. */
    for (size_t i = 0; i < labels->count; i++)
        if (found->groups[i] != NO_TYPE)
            items[found->count++] = (SortItem){found->groups[i], i};
    TRY(sort_items(job, items, found->count));
    for (size_t i = 0; i < found->count && i < sizeof found->names; i++)
        name_list_append(found->names, sizeof found->names, labels->names[items[i].payload]);
    job_free(job, items);
    return STATUS_SUCCESS;
}

Status
warn_of_lookalikes(Job *job, const Labels *labels)
{
    Lookalikes found;

    if (labels->count < 2)
        return STATUS_SUCCESS;
    TRY(find_lookalikes(job, labels, &found));
    if (found.count > 0)
        job_warn(job, LOOKALIKES_ADVICE,
                 "%zu types differ from another only in case or surrounding spaces, and are kept "
                 "apart: %s",
                 found.count, found.names);
    job_free(job, found.groups);
    return STATUS_SUCCESS;
}
