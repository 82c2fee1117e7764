-- A tour of the demo data. Run it with:  ./joinsample --demo -f examples/tour.sql

-- Ten of the 326,112 two-leg trips.
SELECT a.origin, a.destination AS via, b.destination
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (STRAT) 10;

-- WHERE acts before the sample, so all five rows start in San Francisco.
SELECT a.origin, a.destination AS via, b.destination
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (GROUP) 5 REPEATABLE (42)
WHERE a.origin = 'SFO';

-- The weights of 100 rows add up to the 773,190,413 four-leg trips.
SELECT COUNT(*) AS sampled, CAST(ROUND(SUM(SAMPLE_WEIGHT())) AS BIGINT) AS trips
FROM routes a
  JOIN routes b ON a.destination = b.origin
  JOIN routes c ON b.destination = c.origin
  JOIN routes d ON c.destination = d.origin
  TABLESAMPLE JOIN (STRAT) 100;

-- Estimates with 95% margins: the states where most trips change planes.
SELECT p.state, ROUND(SAMPLE_COUNT(*)) AS trips, ROUND(SAMPLE_COUNT_MARGIN(*)) AS margin
FROM routes a
  JOIN routes b ON a.destination = b.origin
  JOIN airports p ON a.destination = p.iata
  TABLESAMPLE JOIN (GROUP) 2000 REPEATABLE (1)
GROUP BY p.state
ORDER BY trips DESC
LIMIT 5;

-- An outer join: airports that no route leaves.
SELECT p.iata, p.name
FROM airports p LEFT JOIN routes r ON p.iata = r.origin
  TABLESAMPLE JOIN (GROUP) 5
WHERE r.origin IS NULL;

-- Candidate pairs, as in record linkage: two airports of one city.
SELECT a.city, a.name, b.name AS other
FROM airports a JOIN airports b ON a.state = b.state AND a.city = b.city AND a.iata < b.iata
  TABLESAMPLE JOIN (GROUP) 5;

-- A cycle: round trips of three legs. The plan shows how they are drawn.
EXPLAIN PLAN FOR
SELECT a.origin, b.origin AS second_stop, c.origin AS third_stop
FROM routes a
  JOIN routes b ON a.destination = b.origin
  JOIN routes c ON b.destination = c.origin AND c.destination = a.origin
  TABLESAMPLE JOIN (GROUP) 5;
