-- The fitted interaction of a Gibbs model.

CREATE FUNCTION pp_interaction_curve(
    model pp_model, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    from_type text DEFAULT NULL, to_type text DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_interaction_curve IS
$$The factor by which a single neighbour at distance r multiplies a Gibbs model's conditional
intensity: below 1 it repels, and above 1 it attracts. By default `rmax` is a quarter beyond the
interaction's reach. An interaction between types needs `from_type` and `to_type`.
Example: SELECT c.r, round(c.estimate::numeric, 2) AS factor FROM sample,
pp_interaction_curve(pp_fit(pattern, interaction => pp_pair_piece('{4.5, 7.5, 10.5}')), r => '{3, 6, 9, 12}') c
WHERE dataset = 'swedishpines';$$;
