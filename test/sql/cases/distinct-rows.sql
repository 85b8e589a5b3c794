CREATE TEMP VIEW ports AS SELECT * FROM VALUES (1, 10), (2, 20), (2, NULL), (3, 5), (NULL, 7), (4, 40) AS t(port, depth)

CREATE TEMP VIEW ships AS SELECT * FROM VALUES (1, 10, 'a'), (1, 12, 'b'), (1, 12, 'b'), (2, NULL, 'c'), (2, 25, NULL), (NULL, 7, 'd'), (5, 1, 'e') AS t(home, draft, flag)

SELECT home FROM ships INTERSECT SELECT port FROM ports
----
1
2
NULL

SELECT home FROM ships EXCEPT SELECT port FROM ports
----
5

SELECT home FROM ships INTERSECT ALL SELECT port FROM ports
----
1
2
2
NULL

SELECT home FROM ships EXCEPT ALL SELECT port FROM ports
----
1
1
5

SELECT home, count(DISTINCT draft), sum(DISTINCT draft), count(*), sum(draft), max(flag) FROM ships GROUP BY home
----
1 | 2 | 22 | 3 | 34 | b
2 | 1 | 25 | 2 | 25 | c
5 | 1 | 1 | 1 | 1 | e
NULL | 1 | 7 | 1 | 7 | d

SELECT home, count(DISTINCT draft), count(DISTINCT flag), avg(draft) FROM ships GROUP BY home
----
1 | 2 | 2 | 11.333333333333334
2 | 1 | 1 | 25.0
5 | 1 | 1 | 1.0
NULL | 1 | 1 | 7.0

SELECT count(DISTINCT draft) FILTER (WHERE home = 1), count(DISTINCT draft, flag), count(*) FILTER (WHERE draft > 9) FROM ships
----
2 | 4 | 4

SELECT count(DISTINCT draft), count(DISTINCT flag), count(*), sum(draft), count(DISTINCT 1) FROM ships WHERE home > 99
----
0 | 0 | 0 | NULL | 0

SELECT count(DISTINCT draft), count(*), sum(draft) FROM ships WHERE home > 99
----
0 | 0 | NULL

SELECT home, count(DISTINCT flag), sum(DISTINCT draft) FROM ships GROUP BY ROLLUP (home)
----
1 | 2 | 22
2 | 1 | 25
5 | 1 | 1
NULL | 1 | 7
NULL | 5 | 55
