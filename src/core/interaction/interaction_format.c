/* The stored and text forms of an interaction; docs/methods/interactions.md describes them. */
#include <string.h>

#include "core/base/notation.h"
#include "core/base/stored.h"
#include "core/interaction/interaction.h"

static const StoredKind interaction_kind = {.name = "pp_interaction", .tag = 'I', .version = 1};

static size_t
argument_count(const InteractionFamily *family)
{
    size_t count = 0;

    while (count < MAX_INTERACTION_ARGUMENTS && family->arguments[count].name != NULL)
        count++;
    return count;
}

/* ---- Bytes ---- */

void
interaction_write(ByteWriter *writer, const Interaction *interaction)
{
    stored_write_header(writer, &interaction_kind);
    write_string(writer, interaction->family->name);
    write_unsigned(writer, interaction->size, 2);
    for (size_t i = 0; i < interaction->types.count; i++)
        write_string(writer, interaction->types.names[i]);
    for (size_t a = 0; a < argument_count(interaction->family); a++)
        write_numbers(writer, interaction->values[a], interaction_cells(interaction),
                      sizeof(double));
}

Status
interaction_read(Job *job, ByteReader *reader, Interaction *interaction)
{
    TRY(stored_read_header(job, reader, &interaction_kind));

    const char *name = read_string(reader), **types;
    const InteractionFamily *family = interaction_family(name, strlen(name));
    size_t size = read_unsigned(reader, 2);
    double *values;

    TRY(stored_check_complete(job, reader));
    if (family == NULL || size < 1 || size > MAX_INTERACTION_SIZE)
        return stored_damaged(job, "its interaction is of no known kind");
    *interaction = (Interaction){.family = family, .size = size};
    if (family->dimensions == 2)
    {
        TRY(ALLOCATE(job, types, size));
        for (size_t i = 0; i < size; i++)
            types[i] = read_string(reader);
        interaction->types = (Labels){size, types};
    }
    for (size_t a = 0; a < argument_count(family); a++)
    {
        TRY(ALLOCATE(job, values, interaction_cells(interaction)));
        for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
            values[cell] = read_double(reader);
        interaction->values[a] = values;
    }
    TRY(stored_check_complete(job, reader));

    Status status = interaction_finish(job, interaction);

    if (status != STATUS_INVALID_ARGUMENT)
        return status;
    return stored_damaged(job, "its interaction has impossible arguments");
}

/* ---- Writing text ---- */

static void
print_array(ByteWriter *writer, const double *values, size_t size, int dimensions)
{
    if (dimensions == 0)
    {
        print_number(writer, *values);
        return;
    }
    for (size_t i = 0; i < size; i++)
    {
        print_text(writer, i == 0 ? "[" : ", ");
        print_array(writer, values + i * (dimensions == 2 ? size : 1), size, dimensions - 1);
    }
    print_text(writer, "]");
}

static void
print_types(ByteWriter *writer, const Labels *types)
{
    for (size_t i = 0; i < types->count; i++)
    {
        print_text(writer, i == 0 ? "types => ['" : "', '");
        for (const char *letter = types->names[i]; *letter != '\0'; letter++)
            write_bytes(writer, *letter == '\'' ? "''" : letter, *letter == '\'' ? 2 : 1);
    }
    print_text(writer, types->count > 0 ? "']" : "");
}

static void
print_interaction(ByteWriter *writer, const void *object)
{
    const Interaction *interaction = object;
    const InteractionFamily *family = interaction->family;
    bool follows = interaction->types.count > 0;

    print_text(writer, family->name);
    print_text(writer, "(");
    print_types(writer, &interaction->types);
    for (size_t a = 0; a < argument_count(family); a++)
    {
        bool given = false;

        for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
            given |= !isnan(interaction->values[a][cell]);
        if (!given)
            continue;
        print_text(writer, follows ? ", " : "");
        print_text(writer, family->arguments[a].name);
        print_text(writer, " => ");
        print_array(writer, interaction->values[a], interaction->size, family->dimensions);
        follows = true;
    }
    print_text(writer, ")");
}

Status
interaction_to_text(Job *job, const Interaction *interaction, const char **text)
{
    return print_to_text(job, print_interaction, interaction, text);
}

/* ---- Reading text ---- */

static Status
end_list(Job *job, Scanner *scanner, size_t count)
{
    size_t *size = &((Interaction *) scanner->object)->size; /* 0 until a list has ended */

    if (*size != 0 && *size != count)
        return scan_fail(job, scanner, "a list as long as the others");
    *size = count;
    return scan_token(scanner, "]") ? STATUS_SUCCESS : scan_fail(job, scanner, "\"]\"");
}

/* Moves `values` on. Lists are cut short at the limit, so it stays within the limit's square. */
static Status
scan_array(Job *job, Scanner *scanner, int dimensions, double **values)
{
    size_t count = 0;

    if (dimensions == 0)
        return scan_number(job, scanner, (*values)++);
    if (!scan_token(scanner, "["))
        return scan_fail(job, scanner, "\"[\"");
    do
        TRY(scan_array(job, scanner, dimensions - 1, values));
    while (++count < MAX_INTERACTION_SIZE && scan_token(scanner, ","));
    return end_list(job, scanner, count);
}

static Status
scan_types(Job *job, Scanner *scanner)
{
    const char **names;
    size_t count = 0;
    char *letters;

    TRY(ALLOCATE(job, names, MAX_INTERACTION_SIZE));
    TRY(ALLOCATE(job, letters, strlen(scanner->next) + 1));
    if (!scan_token(scanner, "["))
        return scan_fail(job, scanner, "\"[\"");
    do
    {
        if (!scan_token(scanner, "'"))
            return scan_fail(job, scanner, "a type in single quotes");
        names[count] = letters;
        while (*scanner->next != '\'' || *++scanner->next == '\'')
        {
            if (*scanner->next == '\0')
                return scan_fail(job, scanner, "a closing quote");
            *letters++ = *scanner->next++;
        }
        *letters++ = '\0';
    } while (++count < MAX_INTERACTION_SIZE && scan_token(scanner, ","));
    ((Interaction *) scanner->object)->types = (Labels){count, names};
    return end_list(job, scanner, count);
}

static Status
scan_argument(Job *job, Scanner *scanner)
{
    Interaction *interaction = scanner->object;
    const InteractionFamily *family = interaction->family;
    bool is_types =
        family->dimensions == 2 && interaction->types.count == 0 && scan_name(scanner, "types");
    size_t a = 0;
    double *values;

    while (!is_types && a < argument_count(family) &&
           (interaction->values[a] != NULL || !scan_name(scanner, family->arguments[a].name)))
        a++;
    if (a == argument_count(family))
        return scan_fail(job, scanner, "the name of another of its arguments");
    if (!scan_token(scanner, "=>"))
        return scan_fail(job, scanner, "\"=>\"");
    if (is_types)
        return scan_types(job, scanner);
    TRY(ALLOCATE(job, values, (size_t) MAX_INTERACTION_SIZE * MAX_INTERACTION_SIZE));
    interaction->values[a] = values;
    return scan_array(job, scanner, family->dimensions, &values);
}

Status
interaction_from_text(Job *job, const char *text, Interaction *interaction)
{
    Scanner scanner = {text, text, interaction_kind.name,
                       "An interaction is written like strauss(r => 7.5, gamma => 0.2).",
                       interaction};

    (void) scan_token(&scanner, "pp_");

    size_t length = scan_name_length(&scanner);

    *interaction = (Interaction){.family = interaction_family(scanner.next, length)};
    if (interaction->family == NULL)
        return scan_fail(job, &scanner, "the name of an interaction");
    scanner.next += length;
    interaction->size = interaction->family->dimensions == 0;
    TRY(scan_arguments(job, &scanner, scan_argument));
    return interaction_finish(job, interaction);
}
