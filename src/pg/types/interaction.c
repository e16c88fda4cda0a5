/* The type pp_interaction and its constructors. */
#include "pg/types/interaction.h"

#include "mb/pg_wchar.h"
#include "utils/array.h"

#include "pg/runtime/stored.h"

static void
write_interaction(ByteWriter *writer, const void *interaction)
{
    interaction_write(writer, interaction);
}

static Datum
interaction_datum(const Interaction *interaction)
{
    return stored_datum(write_interaction, interaction);
}

const Interaction *
interaction_from_datum(Call *call, Datum value)
{
    Interaction *interaction = palloc(sizeof *interaction);
    ByteReader reader = stored_reader(value);

    call_check(call, interaction_read(call->job, &reader, interaction));
    return interaction;
}

const Interaction *
arg_interaction(Call *call, const char *name)
{
    return arg_given(call, name) ? interaction_from_datum(call, arg_datum(call, name)) : NULL;
}

/* ---- Input and output ---- */

SQL_FUNCTION(pp_interaction_in)
{
    const char *text = utf8_from_server(DatumGetCString(call->fcinfo->args[0].value));
    Interaction interaction;

    call_check(call, interaction_from_text(call->job, text, &interaction));
    return interaction_datum(&interaction);
}

SQL_FUNCTION(pp_interaction_out)
{
    const Interaction *interaction = interaction_from_datum(call, call->fcinfo->args[0].value);
    const char *text;

    call_check(call, interaction_to_text(call->job, interaction, &text));
    return CStringGetDatum(pstrdup(server_from_utf8(text)));
}

static void
check_interaction(Call *call, ByteReader *reader)
{
    Interaction interaction;

    call_check(call, interaction_read(call->job, reader, &interaction));
    for (size_t i = 0; i < interaction.types.count; i++)
        pg_verify_mbstr(PG_UTF8, interaction.types.names[i],
                        (int) strlen(interaction.types.names[i]), false);
}

SQL_FUNCTION(pp_interaction_recv)
{
    return stored_from_binary(call, check_interaction);
}

/* ---- Constructors ---- */

/* An infinite saturation is meaningful, so the ranges are left to the core. */
static double
number_of(const char *name, Datum value)
{
    if (isnan(DatumGetFloat8(value)))
        raise_invalid(errmsg("%s must be a number, not NaN", name));
    return DatumGetFloat8(value);
}

static void
check_shape(Call *call, const char *name, const Interaction *interaction)
{
    ArrayType *array = DatumGetArrayTypeP(arg_datum(call, name));
    int size = (int) interaction->size;

    if (interaction->family->dimensions == 2)
    {
        if (ARR_NDIM(array) != 2 || ARR_DIMS(array)[0] != size || ARR_DIMS(array)[1] != size)
            raise_invalid(
                errmsg("%s must be a %d by %d array, with a row and a column for each type", name,
                       size, size));
    }
    else if (ARR_NDIM(array) > 1)
        raise_invalid(
            errmsg("%s must be a list, not an array of %d dimensions", name, ARR_NDIM(array)));
    else if (ARR_NDIM(array) == 0 || ARR_DIMS(array)[0] != size)
        raise_invalid(
            errmsg("%s must be a list with one element for each r, %d in all", name, size));
}

static const double *
arg_values(Call *call, const char *name, const Interaction *interaction)
{
    if (interaction->family->dimensions == 0)
    {
        double *value = palloc(sizeof *value);

        *value = number_of(name, arg_datum(call, name));
        return value;
    }
    check_shape(call, name, interaction);

    Elements elements = arg_elements(call, name);
    double *values = palloc(elements.count * sizeof *values);

    for (size_t i = 0; i < elements.count; i++)
        values[i] = elements.nulls[i] ? NAN : number_of(name, elements.values[i]);
    return values;
}

static Datum
construct(Call *call, const char *name)
{
    const InteractionFamily *family = interaction_family(name, strlen(name));
    Interaction made = {.family = family, .size = 1};

    if (family->dimensions == 1)
    {
        arg_require(call, "r");
        made.size = arg_elements(call, "r").count;
    }
    if (family->dimensions == 2)
    {
        arg_require(call, "types");
        made.types.names = arg_texts(call, "types", &made.size);
        made.types.count = made.size;
    }
    for (size_t a = 0; made.size > 0 && a < MAX_INTERACTION_ARGUMENTS; a++)
    {
        const InteractionArgument *argument = &family->arguments[a];

        if (argument->name == NULL || argument->role == ROLE_RECORDED)
            continue;
        if (argument->role == ROLE_REQUIRED)
            arg_require(call, argument->name);
        if (arg_given(call, argument->name))
            made.values[a] = arg_values(call, argument->name, &made);
    }
    call_check(call, interaction_finish(call->job, &made));
    return interaction_datum(&made);
}

#define CONSTRUCTOR(name)                                                                          \
    SQL_FUNCTION(pp_##name)                                                                        \
    {                                                                                              \
        return construct(call, #name);                                                             \
    }

CONSTRUCTOR(strauss)
CONSTRUCTOR(hardcore)
CONSTRUCTOR(strauss_hard)
CONSTRUCTOR(softcore)
CONSTRUCTOR(diggle_gratton)
CONSTRUCTOR(dgs)
CONSTRUCTOR(pair_piece)
CONSTRUCTOR(fiksel)
CONSTRUCTOR(lennard_jones)
CONSTRUCTOR(geyer)
CONSTRUCTOR(sat_piece)
CONSTRUCTOR(area_interaction)
CONSTRUCTOR(ord_threshold)
CONSTRUCTOR(multi_strauss)
