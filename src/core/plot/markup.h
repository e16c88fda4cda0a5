/*
 * A growing SVG or HTML text. It is all ASCII, so it means the same in every encoding.
 *
 * After a failure it takes nothing more, and markup_status tells. Begin with (Markup){.job = job}.
 */
#ifndef CORE_PLOT_MARKUP_H
#define CORE_PLOT_MARKUP_H

#include "core/base/words.h"

/* In UTF-8. */
#define DEGREE_SIGN "\xC2\xB0"
#define SQUARED_SIGN "\xC2\xB2"
#define MINUS_SIGN "\xE2\x88\x92"

typedef struct Markup
{
    Job *job;
    char *data;
    size_t length, capacity;
    Status status;
} Markup;

/* For tags and numbers. The user's words must go through markup_text. */
void markup_add(Markup *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/*
 * Adds UTF-8 as text, fit for an element or a quoted attribute. What XML forbids becomes U+FFFD,
 * and an ellipsis stands for the characters after the first `limit`.
 */
void markup_text(Markup *out, const char *text, size_t limit);

static inline Status
markup_status(const Markup *out)
{
    return out->status;
}

#endif
