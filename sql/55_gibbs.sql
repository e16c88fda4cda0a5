-- Choosing among interactions.

CREATE TYPE pp_profile_value AS (interaction pp_interaction, log_likelihood float8, best boolean);

CREATE FUNCTION pp_profile(
    pattern pointpattern, interactions pp_interaction[], formula text DEFAULT '1',
    covariates pp_covariate[] DEFAULT NULL
) RETURNS SETOF pp_profile_value
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 20;
COMMENT ON FUNCTION pp_profile IS
$$Fits each of the `interactions` as pp_fit does, to choose a range or a saturation. All fits leave
out the border of the longest reach, so that their greatest log pseudolikelihoods compare. `best`
marks the highest, with no penalty for more parameters.
Example: SELECT p.interaction, round(p.log_likelihood::numeric, 1) AS log_likelihood, p.best FROM sample, pp_profile(pattern, ARRAY[pp_strauss(5.5), pp_strauss(9.5), pp_strauss(13.5)]) p WHERE dataset = 'swedishpines';$$;
