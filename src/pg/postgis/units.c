#include "pg/postgis/units.h"

#include <math.h>

const Unit length_units[] = {{"m", 1},
                             {"km", 1000},
                             {"cm", 0.01},
                             {"mm", 0.001},
                             {"um", 1e-6},
                             {"ft", FOOT},
                             {"us-ft", SURVEY_FOOT},
                             {"yd", 3 * FOOT},
                             {"mi", MILE},
                             {"us-mi", 5280 * SURVEY_FOOT},
                             {"link", 0.66 * FOOT},
                             {"ch", 66 * FOOT},
                             {NULL, NAN}};

/* The unit of the axes is the first that is not nested, in the datum or in a parameter. */
static double
unit_of_wkt(const char *wkt)
{
    static const char *const starts[] = {"CS[Cartesian", "PROJCS[", "LOCAL_CS["};

    for (size_t kind = 0; kind < lengthof(starts); kind++)
    {
        bool quoted = false;
        int depth = 0;

        for (const char *at = strstr(wkt, starts[kind]); at != NULL && *at != '\0'; at++)
        {
            quoted ^= *at == '"';
            if (quoted)
                continue;
            depth += (*at == '[') - (*at == ']');
            if ((kind == 0 || depth == 1) && strncmp(at, "UNIT[", 5) == 0 && strstr(at, "\","))
                return strtod(strstr(at, "\",") + 2, NULL);
        }
    }
    return NAN;
}

static double
unit_of_proj_text(const char *text)
{
    const char *factor = strstr(text, "+to_meter="), *name = strstr(text, "+units=");
    const Unit *unit = length_units;
    char *end;

    if (factor != NULL)
    {
        double numerator = strtod(strchr(factor, '=') + 1, &end);

        return *end == '/' ? numerator / strtod(end + 1, NULL) : numerator;
    }
    if (name == NULL)
        return strstr(text, "+proj=") != NULL ? 1 : NAN;
    name = strchr(name, '=') + 1;
    name = pnstrdup(name, strcspn(name, " \t\n"));
    while (unit->name != NULL && strcmp(unit->name, name) != 0)
        unit++;
    return unit->size;
}

double
unit_of_definition(const char *proj_text, const char *wkt)
{
    double metres = unit_of_wkt(wkt);

    if (!(metres > 0))
        metres = unit_of_proj_text(proj_text);
    return metres > 0 && isfinite(metres) ? metres : NAN;
}
