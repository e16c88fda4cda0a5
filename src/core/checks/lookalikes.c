#include "core/checks/lookalikes.h"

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

/* ---- Misspellings ---- */

#define MAX_COMPARED_LABELS 2000
#define MAX_LETTERS 64

/* In a shorter word, or between labels of like frequency, one letter often makes the meaning. */
#define LEAST_WORD 5
#define RARER_BY 10

/* In lower case and trimmed, with one space for whatever parts two words. Empty if too long. */
typedef struct Spelling
{
    size_t length;
    uint32_t codes[MAX_LETTERS + 1]; /* and then zeros */
} Spelling;

static bool
is_letter(uint32_t code)
{
    return (code >= 'a' && code <= 'z') || (code >= 0xC0 && code < 0x2000);
}

static Spelling
spelling_of(const char *name)
{
    Spelling spelling = {0};
    uint32_t last = 0;

    for (bool is_parted = false; *name != '\0';)
    {
        uint32_t code = lower_case(next_character(&name));
        const char *rest = name;

        if (spelling.length + 2 > MAX_LETTERS)
            return (Spelling){0};
        if (is_space(code) || ((code == '_' || code == '-') && is_letter(last) && *rest != '\0' &&
                               is_letter(lower_case(next_character(&rest)))))
        {
            is_parted = spelling.length > 0;
            continue;
        }
        if (is_parted)
            spelling.codes[spelling.length++] = ' ';
        spelling.codes[spelling.length++] = last = code;
        is_parted = false;
    }
    return spelling;
}

static bool
end_alike(const Spelling *a, size_t i, const Spelling *b, size_t j)
{
    return i <= a->length && j <= b->length && a->length - i == b->length - j &&
           memcmp(a->codes + i, b->codes + j, (a->length - i) * sizeof *a->codes) == 0;
}

/* Whether a letter inside a long word of `right` is lost, added, changed or swapped in `wrong`. */
static bool
is_slip(const Spelling *wrong, const Spelling *right)
{
    const uint32_t *w = wrong->codes, *r = right->codes;
    size_t i = 0, before = 0, after = 0;

    while (i < right->length && w[i] == r[i])
        i++;
    while (before < i && is_letter(r[i - before - 1]))
        before++;
    while (is_letter(r[i + after]))
        after++;
    if (before == 0 || before + after < LEAST_WORD)
        return false;
    return (is_letter(r[i]) && end_alike(wrong, i, right, i + 1)) ||
           (is_letter(w[i]) && end_alike(wrong, i + 1, right, i)) ||
           (after > 1 && is_letter(w[i]) && end_alike(wrong, i + 1, right, i + 1)) ||
           (after > 1 && w[i] == r[i + 1] && w[i + 1] == r[i] &&
            end_alike(wrong, i + 2, right, i + 2));
}

static bool
is_commoner(const size_t *counts, size_t a, size_t b)
{
    return counts[a] > counts[b] || (counts[a] == counts[b] && a < b);
}

static Status
compare_spellings(Job *job, const Labels *labels, const size_t *counts, uint32_t *meant)
{
    Spelling *spellings;

    TRY(ALLOCATE(job, spellings, labels->count));
    for (size_t i = 0; i < labels->count; i++)
        spellings[i] = spelling_of(labels->names[i]);
    for (size_t i = 0; i < labels->count; i++)
    {
        TRY(job_poll(job));
        for (size_t j = 0; spellings[i].length > 0 && j < labels->count; j++)
            if (is_commoner(counts, j, meant[i]) &&
                (end_alike(&spellings[i], 0, &spellings[j], 0) ||
                 (counts[j] >= RARER_BY * counts[i] && is_slip(&spellings[i], &spellings[j]))))
                meant[i] = (uint32_t) j;
    }
    job_free(job, spellings);
    return STATUS_SUCCESS;
}

Status
find_misspellings(Job *job, const Labels *labels, const size_t *counts, uint32_t **meant)
{
    Lookalikes found;

    TRY(find_lookalikes(job, labels, &found));
    TRY(ALLOCATE(job, *meant, labels->count));

    /* A group's first label holds its commonest, until all are told. */
    for (size_t i = 0; i < labels->count; i++)
    {
        uint32_t first = found.groups[i];

        TRY(job_poll_step(job, i));
        (*meant)[i] = (uint32_t) i;
        if (first != NO_TYPE && is_commoner(counts, i, (*meant)[first]))
            (*meant)[first] = (uint32_t) i;
    }
    for (size_t i = 0; i < labels->count; i++)
        if (found.groups[i] != NO_TYPE)
            (*meant)[i] = (*meant)[found.groups[i]];
    job_free(job, found.groups);
    return labels->count <= MAX_COMPARED_LABELS ? compare_spellings(job, labels, counts, *meant)
                                                : STATUS_SUCCESS;
}
