/* Option words, such as the name of a correction or a kernel, and other short texts. */
#ifndef CORE_BASE_WORDS_H
#define CORE_BASE_WORDS_H

#include "core/base/job.h"

/* A list of these ends with a NULL spelling. A value's first spelling is its name. */
typedef struct Word
{
    const char *spelling;
    int value;
} Word;

/* Compares without regard to case, spaces, '-', '_' and '.'. */
bool word_matches(const char *text, size_t length, const char *spelling);

/* Fails with the known names if the text is none of the words. `what` is the argument's name. */
Status word_find(Job *job, const char *what, const char *text, size_t length, const Word *words,
                 int *value);

const char *word_name(const Word *words, int value);

/* Appends a quoted name to a comma-separated list, which ends in "..." once it is full. */
void name_list_append(char *list, size_t capacity, const char *name);

#define REPLACEMENT_CHARACTER 0xFFFD

/* Moves past one character. Gives U+FFFD for a malformed sequence, which SQL_ASCII may hold. */
uint32_t next_character(const char **text);

#endif
