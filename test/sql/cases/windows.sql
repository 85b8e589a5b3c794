CREATE TEMP VIEW reading AS SELECT * FROM VALUES
  ('a', 1, 10), ('a', 2, NULL), ('a', 4, 30), ('a', 5, 30), ('a', 9, 5), ('b', 3, 7), ('b', NULL, 8), (NULL, 1, 1) AS t(site, hour, level)

SELECT site, hour, row_number() OVER (PARTITION BY site ORDER BY hour), rank() OVER (ORDER BY level DESC), dense_rank() OVER (PARTITION BY site ORDER BY level) FROM reading
----
NULL | 1 | 1 | 7 | 1
a | 1 | 1 | 3 | 3
a | 2 | 2 | 8 | 1
a | 4 | 3 | 1 | 4
a | 5 | 4 | 1 | 4
a | 9 | 5 | 6 | 2
b | 3 | 2 | 5 | 1
b | NULL | 1 | 4 | 2

SELECT site, hour, sum(level) OVER (PARTITION BY site ORDER BY level), count(*) OVER (), avg(level) OVER (PARTITION BY site) FROM reading
----
NULL | 1 | 1 | 8 | 1.0
a | 1 | 15 | 8 | 18.75
a | 2 | NULL | 8 | 18.75
a | 4 | 75 | 8 | 18.75
a | 5 | 75 | 8 | 18.75
a | 9 | 5 | 8 | 18.75
b | 3 | 7 | 8 | 7.5
b | NULL | 15 | 8 | 7.5

SELECT site, hour, sum(level) OVER (PARTITION BY site ORDER BY hour ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING), max(level) OVER (PARTITION BY site ORDER BY hour ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING) FROM reading
----
NULL | 1 | 1 | NULL
a | 1 | 10 | NULL
a | 2 | 40 | NULL
a | 4 | 60 | 10
a | 5 | 65 | 10
a | 9 | 35 | 30
b | 3 | 15 | NULL
b | NULL | 15 | NULL

SELECT site, hour, collect_list(level) OVER (PARTITION BY site ORDER BY hour ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM reading
----
NULL | 1 | [1]
a | 1 | [10, 30, 30, 5]
a | 2 | [30, 30, 5]
a | 4 | [30, 30, 5]
a | 5 | [30, 5]
a | 9 | [5]
b | 3 | [7]
b | NULL | [8, 7]

SELECT site, hour, sum(level) OVER (PARTITION BY site ORDER BY hour RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING), count(*) OVER (ORDER BY hour DESC RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING) FROM reading
----
NULL | 1 | 1 | 0
a | 1 | 10 | 0
a | 2 | 10 | 2
a | 4 | 60 | 4
a | 5 | 60 | 3
a | 9 | 5 | 0
b | 3 | 7 | 3
b | NULL | 8 | 1

SELECT site, hour, lag(level) OVER w, lead(level, 2, -1) OVER w, lag(level) IGNORE NULLS OVER w, ntile(2) OVER w FROM reading WINDOW w AS (PARTITION BY site ORDER BY hour)
----
NULL | 1 | NULL | -1 | NULL | 1
a | 1 | NULL | 30 | NULL | 1
a | 2 | 10 | 30 | 10 | 1
a | 4 | NULL | 5 | 10 | 1
a | 5 | 30 | -1 | 30 | 2
a | 9 | 30 | -1 | 30 | 2
b | 3 | 8 | -1 | 8 | 2
b | NULL | NULL | -1 | NULL | 1

SELECT sum(moving) FROM (SELECT min(id % 977) OVER (ORDER BY id ROWS BETWEEN 500 PRECEDING AND 100 FOLLOWING) AS moving FROM range(20000))
----
1417520
