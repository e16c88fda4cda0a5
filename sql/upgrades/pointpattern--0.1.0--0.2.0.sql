\echo Use "ALTER EXTENSION pointpattern UPDATE" to load this file. \quit

-- Made by "scripts/release upgrade". Do not edit it.
