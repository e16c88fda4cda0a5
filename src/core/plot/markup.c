#include "core/plot/markup.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void
markup_add(Markup *out, const char *format, ...)
{
    while (out->status == STATUS_SUCCESS)
    {
        size_t room = out->capacity - out->length;
        va_list arguments;

        va_start(arguments, format);
        /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
        size_t needed =
            vsnprintf(room > 0 ? out->data + out->length : NULL, room, format, arguments);
        va_end(arguments);
        if (needed < room)
        {
            out->length += needed;
            return;
        }
        out->capacity = 2 * (out->length + needed) + 4096;
        out->status = RESIZE(out->job, out->data, out->capacity);
    }
}

static bool
is_xml_character(uint32_t code)
{
    return code == '\t' || code == '\n' || code == '\r' || (code >= 0x20 && code < 0xD800) ||
           (code >= 0xE000 && code <= 0xFFFD) || (code >= 0x10000 && code <= 0x10FFFF);
}

void
markup_text(Markup *out, const char *text, size_t limit)
{
    for (size_t i = 0; *text != '\0' && i < limit; i++)
    {
        uint32_t code = next_character(&text);

        if (code >= ' ' && code <= '~' && strchr("<>&\"'\\", (int) code) == NULL)
            markup_add(out, "%c", (int) code);
        else
            markup_add(out, "&#%u;", is_xml_character(code) ? code : REPLACEMENT_CHARACTER);
    }
    if (*text != '\0')
        markup_add(out, "&#8230;");
}
