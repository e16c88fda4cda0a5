#include "core/base/random.h"

#include "core/base/parallel.h"

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014), a bijection that mixes every bit. */
static uint64_t
mix(uint64_t bits)
{
    bits += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

Random
random_substream(const Random *parent, uint64_t number)
{
    Random child;
    uint64_t carried = mix(number);

    for (int i = 0; i < 4; i++)
        carried = mix(carried ^ parent->state[i]);
    for (int i = 0; i < 4; i++)
        child.state[i] = carried = mix(carried ^ parent->state[i]);
    return child;
}

Random
random_stream(uint64_t seed, const char *purpose)
{
    Random named = {{seed}};

    for (; *purpose != '\0'; purpose++)
        named.state[1] = mix(named.state[1] ^ (uint8_t) *purpose);
    return random_substream(&named, 0);
}

Random
random_split(Random *parent)
{
    uint64_t number = random_bits(parent);

    return random_substream(parent, number);
}

static unsigned long
draw_integer(void *random)
{
    return (unsigned long) (random_bits(random) >> 32);
}

static double
draw_double(void *random)
{
    return random_uniform(random);
}

const gsl_rng_type random_gsl_type = {.name = "xoshiro256++",
                                      .max = UINT32_MAX,
                                      .size = sizeof(Random),
                                      .get = draw_integer,
                                      .get_double = draw_double};

Status
random_permutation(Job *job, Random *random, uint32_t *order, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        size_t place = random_below(random, i + 1);

        TRY(job_poll_step(job, i));
        order[i] = (uint32_t) i;
        order[i] = order[place];
        order[place] = (uint32_t) i;
    }
    return STATUS_SUCCESS;
}

typedef struct Simulations
{
    const Random *random;
    Simulation simulation;
    void *context;
} Simulations;

static Status
run_one(Job *job, void *context, size_t number, size_t end)
{
    const Simulations *all = context;
    Random random = random_substream(all->random, number);

    (void) end;
    return all->simulation(job, all->context, number, &random);
}

Status
run_simulations(Job *job, const Random *random, size_t count, Simulation simulation, void *context)
{
    return parallel_for(job, count, 1, run_one, &(Simulations){random, simulation, context});
}
