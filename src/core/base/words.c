#include "core/base/words.h"

#include <stdio.h>
#include <string.h>

static bool
is_ignored(char c)
{
    return c != '\0' && strchr(" \t\r\n-_.", c) != NULL;
}

/* Not tolower, which follows the locale. */
static int
ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool
word_matches(const char *text, size_t length, const char *spelling)
{
    for (const char *end = text + length;; text++, spelling++)
    {
        while (text < end && is_ignored(*text))
            text++;
        while (is_ignored(*spelling))
            spelling++;
        if (text == end || *spelling == '\0')
            return text == end && *spelling == '\0';
        if (ascii_lower(*text) != ascii_lower(*spelling))
            return false;
    }
}

const char *
word_name(const Word *words, int value)
{
    while (words->spelling != NULL && words->value != value)
        words++;
    return words->spelling;
}

void
name_list_append(char *list, size_t capacity, const char *name)
{
    size_t used = strlen(list);
    const char *separator = used > 0 ? ", " : "";

    if (used > 0 && list[used - 1] == '.')
        return;
    if (used + strlen(name) + sizeof ", \"\", ..." <= capacity)
        (void) snprintf(list + used, capacity - used, "%s\"%s\"", separator, name);
    else
        (void) snprintf(list + used, capacity - used, "%s...", separator);
}

Status
word_find(Job *job, const char *what, const char *text, size_t length, const Word *words,
          int *value)
{
    char known[400] = "";

    for (const Word *word = words; word->spelling != NULL; word++)
    {
        if (word_matches(text, length, word->spelling))
        {
            *value = word->value;
            return STATUS_SUCCESS;
        }
        if (word_name(words, word->value) == word->spelling)
            name_list_append(known, sizeof known, word->spelling);
    }
    return job_fail(job, STATUS_INVALID_ARGUMENT, "unknown %s \"%.*s\": it must be one of %s", what,
                    (int) length, text, known);
}

uint32_t
next_character(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = (uint8_t) * (*text)++;

    if (code < 0x80)
        return code;
    if (code < 0xC0 || code >= 0xF8)
        return REPLACEMENT_CHARACTER;

    int more = 1 + (code >= 0xE0) + (code >= 0xF0);

    code &= 0x3FU >> more;
    for (int i = 0; i < more; i++)
    {
        if (((uint8_t) * *text & 0xC0) != 0x80)
            return REPLACEMENT_CHARACTER;
        code = code << 6 | ((uint8_t) * (*text)++ & 0x3F);
    }
    return code >= least[more] ? code : REPLACEMENT_CHARACTER;
}
