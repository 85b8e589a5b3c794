-- Trees that node-sql-parser gets wrong
SELECT false AND false OR true AS a, true OR true AND false AS b, NOT false AND false AS c
= [["a","b","c"],["1","1","0"]]
SELECT id FROM crew WHERE id = 1 OR ship = 20 AND id = 3
= [["id"],["1"],["3"]]
SELECT id FROM crew WHERE id = 1 AND ship = 20 OR id = 3 AND ship = 20 OR NOT id < 7
= [["id"],["3"],["7"]]
SELECT id, title FROM crew NATURAL JOIN ships
= [["id","title"],["1","Tern"],["2","Tern"],["3","Skua"],["4","Skua"],["6","Tern"]]
SELECT * FROM ships NATURAL LEFT JOIN logs
= [["ship","title","tons","id","seen","miles"],["10","Tern","5000000000","1","2024-03-09 23:59:59","7"],["10","Tern","5000000000","2","2024-03-10 02:30:00","-7"],["10","Tern","5000000000","5","2023-01-01 00:00:00",null],["20","Skua","7","3","2024-12-30 12:00:05","0"],["20","Skua","7","4",null,"2147483647"],["30","Auk_1%",null,null,null,null]]
SELECT crew.id, ships.ship FROM crew CROSS JOIN ships WHERE id < 3
= [["id","ship"],["1","10"],["1","20"],["1","30"],["2","10"],["2","20"],["2","30"]]
SELECT c.id, l.id FROM crew c JOIN ships s ON c.ship = s.ship, logs l WHERE l.id = c.id
= [["id","id"],["1","1"],["2","2"],["3","3"],["4","4"]]
SELECT count(*) FROM crew c, ships s RIGHT JOIN logs l ON s.ship = l.id
= [["count(*)"],["35"]]
SELECT 1 AS x UNION SELECT 2 INTERSECT SELECT 3
= [["x"],["1"]]
SELECT 1 AS x INTERSECT SELECT 1 UNION SELECT 2 EXCEPT SELECT 1
= [["x"],["2"]]
SELECT ship FROM ships UNION SELECT id FROM logs ORDER BY ship DESC LIMIT 4
= [["ship"],["30"],["20"],["10"],["5"]]
SELECT ship FROM ships EXCEPT (SELECT ship FROM logs)
= [["ship"],["30"]]
SELECT -9007199254740993 AS a, 9007199254740993 AS b, -9223372036854775808 AS c
= [["a","b","c"],["-9007199254740993","9007199254740993","-9223372036854775808"]]
SELECT concat(0.1234567890123456789012, '!') AS a, concat(123456789012345678901234567890, '!') AS b
= [["a","b"],["0.1234567890123456789012!","123456789012345678901234567890!"]]
SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 1 + 1)))))))))) AS deep
= [["deep"],["2"]]

-- Operators
SELECT 7 / 2, -7 / 2, 7 % 3, -7 % 3, 7 % -3
= [["7 / 2","-7 / 2","7 % 3","-7 % 3","7 % -3"],["3.5000","-3.5000","1","-1","1"]]
SELECT id, miles / 2 AS half, miles % 2 AS odd FROM logs
= [["id","half","odd"],["1","3.5000","1"],["2","-3.5000","-1"],["3","0.0000","0"],["4","1073741823.5000","1"],["5",null,null]]
SELECT 1 + 2 * 3 - 4 AS a, (1 + 2) * 3 AS b, 10 - 2 - 3 AS c, 100 / 10 / 5 AS d, 2 * -3 AS e, - - 2 AS f, 1-2 AS g
= [["a","b","c","d","e","f","g"],["3","9","5","2.00000000","-6","2","-1"]]
SELECT id, pay / 3 AS a, pay * 1.1 AS b, pay - id AS c, pay % 7 AS d FROM crew
= [["id","a","b","c","d"],["1","400.166667","1320.550","1199.50","3.50"],["2","300.000000","990.000","898.00","4.00"],["3",null,null,null,null],["4","500.083333","1650.275","1496.25","2.25"],["5","233.366667","770.110","695.10","0.10"],["6","300.000000","990.000","894.00","4.00"],["7","-1.110000","-3.663","-10.33","-3.33"]]
SELECT id, rating / 2 AS a, rating * id AS b, -rating + 1 AS c FROM crew
= [["id","a","b","c"],["1","1.25","2.5","-1.5"],["2","1.75","7","-2.5"],["3","-0.75","-4.5","2.5"],["4",null,null,null],["5","0.05","0.5","0.9"],["6","2","24","-3"],["7","0","0","1"]]
SELECT id, id / 3 * 100 AS a, 100.0 * id / 7 AS b, id / 7.0 + id / 3.0 AS c FROM crew
= [["id","a","b","c"],["1","33.3333","14.28571","0.4762"],["2","66.6667","28.57143","0.9524"],["3","100.0000","42.85714","1.4286"],["4","133.3333","57.14286","1.9048"],["5","166.6667","71.42857","2.3810"],["6","200.0000","85.71429","2.8571"],["7","233.3333","100.00000","3.3333"]]
SELECT 1 / 0 AS x
= [["x"],[null]]
SELECT id, 10 % miles AS x FROM logs
= [["id","x"],["1","3"],["2","3"],["3",null],["4","10"],["5",null]]
SELECT 1.5 / 0 AS x
= [["x"],[null]]
SELECT miles + 1 AS x FROM logs
= [["x"],["-6"],["1"],["2147483648"],["8"],[null]]
SELECT tons * tons AS x FROM ships
= error
SELECT 6 & 3 AS a, 6 | 3 AS b, 1 + 2 & 6 AS c, 1 | 2 & 4 AS d
= [["a","b","c","d"],["2","7","2","1"]]
SELECT 2 ^ 3 AS a, 2 * 3 ^ 2 AS b
= [["a","b"],["1","2"]]
SELECT id, pay > 900, pay <> 900, pay != 900, pay >= 900 FROM crew
= [["id","pay > 900","pay <> 900","pay != 900","pay >= 900"],["1","1","1","1","1"],["2","0","0","0","1"],["3",null,null,null,null],["4","1","1","1","1"],["5","0","1","1","0"],["6","0","0","0","1"],["7","0","1","1","0"]]
SELECT id FROM crew WHERE pay BETWEEN 800 AND 1200 + 1 AND ship = 10
= [["id"],["1"],["2"],["6"]]
SELECT id FROM crew WHERE id NOT BETWEEN 2 AND 6 OR name IS NULL
= [["id"],["1"],["5"],["7"]]
SELECT id, ship IN (10, NULL) AS a, ship NOT IN (10, 40) AS b FROM crew
= [["id","a","b"],["1","1","0"],["2","1","0"],["3",null,"1"],["4",null,"1"],["5",null,null],["6","1","0"],["7",null,"0"]]
SELECT id, active IS TRUE AS a, active IS NOT FALSE AS b, active IS UNKNOWN AS c, pay IS NOT NULL AS d FROM crew
= [["id","a","b","c","d"],["1","1","1","0","1"],["2","0","0","0","1"],["3","1","1","0","0"],["4","0","1","1","1"],["5","0","0","0","1"],["6","1","1","0","1"],["7","1","1","0","1"]]
SELECT id, pay > 1000 IS NULL AS a, NOT pay IS NULL AS b, pay + 1 IS NULL AS c FROM crew
= [["id","a","b","c"],["1","0","1","0"],["2","0","1","0"],["3","1","0","1"],["4","0","1","0"],["5","0","1","0"],["6","0","1","0"],["7","0","1","0"]]
SELECT id FROM crew WHERE active
= [["id"],["1"],["3"],["6"],["7"]]
SELECT id FROM crew WHERE NOT active OR active = true AND id > 5
= [["id"],["2"],["5"],["6"],["7"]]
SELECT id FROM crew WHERE name LIKE 'A%' OR name LIKE '_o'
= [["id"],["1"],["2"]]
SELECT id FROM crew WHERE name NOT LIKE '%a%' AND id > 1
= [["id"],["2"],["3"],["6"]]
SELECT ship FROM ships WHERE title LIKE '%\_1\%'
= [["ship"],["30"]]
SELECT ship FROM ships WHERE title LIKE '%!%' ESCAPE '!' AND ship > 0
= [["ship"],["30"]]
SELECT id FROM crew WHERE name = 'ana'
= [["id"],["4"]]
SELECT 'a' = 'a ' AS a, 'a' < 'B' AS b, NULL = NULL AS c
= [["a","b","c"],["0","0",null]]
SELECT id FROM crew WHERE id = '3' OR pay = '900'
= [["id"],["2"],["3"],["6"]]
SELECT id FROM crew WHERE hired >= '2021-01-31' AND hired < '2023-01-01'
= [["id"],["1"],["6"]]
SELECT id FROM crew WHERE hired < '2021-01-31 10:00:00'
= [["id"],["1"],["2"],["5"],["7"]]
SELECT id FROM logs WHERE seen BETWEEN '2024-03-09' AND '2024-03-10'
= [["id"],["1"]]
SELECT id, CASE WHEN pay > 1000 THEN 'high' WHEN pay > 0 AND active THEN 'low' ELSE 'other' END AS band FROM crew
= [["id","band"],["1","high"],["2","other"],["3","other"],["4","high"],["5","other"],["6","low"],["7","other"]]
SELECT id, CASE ship WHEN 10 THEN 1 WHEN 20 THEN CASE WHEN active THEN 2.5 END END AS x FROM crew
= [["id","x"],["1","1.0"],["2","1.0"],["3","2.5"],["4",null],["5",null],["6","1.0"],["7",null]]
SELECT 1 + NULL AS a, NULL / 2 AS b, '3' + 4 AS c
= [["a","b","c"],[null,null,"7"]]

-- Names and literals
SELECT 'it''s' AS a, '' AS b, 'a -- b' AS c, '/* d */' AS d /* gone */ -- gone
= [["a","b","c","d"],["it's","","a -- b","/* d */"]]
SELECT 'a\nb' AS a, 'c\\d' AS b
= [["a","b"],["a\nb","c\\d"]]
SELECT id AS Upper_Case, name year, ship AS value FROM crew WHERE id = 1;
= [["Upper_Case","year","value"],["1","Ana","10"]]
SELECT c.*, s.title FROM crew AS c JOIN ships AS s ON s.ship = c.ship WHERE c.id = 1
= [["id","name","ship","pay","rating","hired","active","title"],["1","Ana","10","1200.50","2.5","2021-01-31","1","Tern"]]
SELECT id + 1, upper(name), 'text', 1.50, NULL, (id), coalesce(ship, 0), CASE WHEN id = 1 THEN 2 END FROM crew WHERE id = 1
= [["id + 1","upper(name)","text","1.50","NULL","id","coalesce(ship, 0)","CASE WHEN id = 1 THEN 2 END"],["2","ANA","text","1.50",null,"1","10","2"]]
SELECT count(*), max(id), sum(pay) + 1 FROM crew
= [["count(*)","max(id)","sum(pay) + 1"],["7","7","5198.52"]]
SELECT 1e3 AS a, 1.5e-2 AS b, .5 AS c, 5. AS d
= [["a","b","c","d"],["1000","0.015","0.5","5"]]
SELECT nothing FROM crew
= error
SELECT id FROM crew WHERE
= error
SELECT id id id FROM crew
= error
SELECT id, FROM crew
= error

-- Order and limits
SELECT id, pay FROM crew ORDER BY pay, id
= [["id","pay"],["3",null],["7","-3.33"],["5","700.10"],["2","900.00"],["6","900.00"],["1","1200.50"],["4","1500.25"]]
SELECT id, pay FROM crew ORDER BY pay DESC, id DESC
= [["id","pay"],["4","1500.25"],["1","1200.50"],["6","900.00"],["2","900.00"],["5","700.10"],["7","-3.33"],["3",null]]
SELECT name FROM crew ORDER BY 1
= [["name"],[null],["12 oars"],["Ana"],["Chidi Obi"],["Zoë"],["ana"],["bo"]]
SELECT id FROM crew ORDER BY ship DESC, rating ASC
= [["id"],["7"],["4"],["3"],["1"],["2"],["6"],["5"]]
SELECT -id AS id FROM crew ORDER BY id
= [["id"],["-7"],["-6"],["-5"],["-4"],["-3"],["-2"],["-1"]]
SELECT -id AS id FROM crew ORDER BY id + 0
= [["id"],["-1"],["-2"],["-3"],["-4"],["-5"],["-6"],["-7"]]
SELECT -id AS id FROM crew ORDER BY crew.id
= [["id"],["-1"],["-2"],["-3"],["-4"],["-5"],["-6"],["-7"]]
SELECT id FROM crew ORDER BY pay IS NULL, pay DESC, id
= [["id"],["4"],["1"],["2"],["6"],["5"],["7"],["3"]]
SELECT ship, sum(pay) AS pay FROM crew GROUP BY ship ORDER BY sum(pay) DESC
= [["ship","pay"],["10","3000.50"],["20","1500.25"],[null,"700.10"],["40","-3.33"]]
SELECT id FROM crew ORDER BY id LIMIT 2 OFFSET 3
= [["id"],["4"],["5"]]
SELECT id FROM crew ORDER BY id LIMIT 0
= [["id"]]
SELECT id FROM crew ORDER BY id OFFSET 5 ROWS
= [["id"],["6"],["7"]]
SELECT id FROM crew ORDER BY id OFFSET 1 ROW FETCH NEXT 2 ROWS ONLY
= [["id"],["2"],["3"]]
SELECT id FROM crew ORDER BY id DESC FETCH FIRST ROW ONLY
= [["id"],["7"]]
SELECT id FROM crew LIMIT -1
= error
SELECT DISTINCT ship FROM crew ORDER BY ship
= [["ship"],[null],["10"],["20"],["40"]]
SELECT DISTINCT id % 2 AS id FROM crew ORDER BY id % 2 DESC
= [["id"],["1"],["0"]]
SELECT ALL ship FROM crew
= [["ship"],["10"],["10"],["10"],["20"],["20"],["40"],[null]]

-- Joins, sets and subqueries
SELECT id, title FROM crew c LEFT JOIN ships s ON c.ship = s.ship AND s.tons > 10
= [["id","title"],["1","Tern"],["2","Tern"],["3",null],["4",null],["5",null],["6","Tern"],["7",null]]
SELECT id, title FROM crew c RIGHT OUTER JOIN ships s ON c.ship = s.ship
= [["id","title"],["1","Tern"],["2","Tern"],["3","Skua"],["4","Skua"],["6","Tern"],[null,"Auk_1%"]]
SELECT ship, id, title FROM crew LEFT JOIN ships USING (ship)
= [["ship","id","title"],["10","1","Tern"],["10","2","Tern"],["10","6","Tern"],["20","3","Skua"],["20","4","Skua"],["40","7",null],[null,"5",null]]
SELECT crew.name, miles FROM crew INNER JOIN logs USING (id, ship)
= [["name","miles"],["Ana","7"],["Chidi Obi","0"],["ana","2147483647"],["bo","-7"]]
SELECT s.title, c.id, l.id FROM ships s LEFT JOIN (crew c JOIN logs l ON c.id = l.id) ON s.ship = c.ship
= [["title","id","id"],["Auk_1%",null,null],["Skua","3","3"],["Skua","4","4"],["Tern","1","1"],["Tern","2","2"]]
SELECT a.id, b.id FROM crew a, crew b WHERE a.pay = b.pay AND a.id < b.id
= [["id","id"],["2","6"]]
SELECT c.id FROM crew c JOIN ships s ON c.ship = s.ship OR c.id = 5 AND s.ship = 30 JOIN logs l ON l.id = c.id
= [["id"],["1"],["2"],["3"],["4"],["5"]]
SELECT ship FROM crew UNION ALL SELECT ship FROM ships UNION ALL SELECT 1 UNION SELECT 2 UNION ALL SELECT 2
= [["ship"],["1"],["10"],["2"],["2"],["20"],["30"],["40"],[null]]
SELECT ship FROM crew INTERSECT ALL SELECT ship FROM logs
= [["ship"],["10"],["10"],["10"],["20"],["20"]]
SELECT ship FROM crew EXCEPT ALL SELECT ship FROM ships
= [["ship"],["10"],["10"],["20"],["40"],[null]]
(SELECT id FROM crew ORDER BY id DESC LIMIT 2) UNION ALL (SELECT id FROM logs ORDER BY id LIMIT 1) ORDER BY 1
= [["id"],["1"],["6"],["7"]]
(SELECT 1 AS x UNION SELECT 2) INTERSECT SELECT 2
= [["x"],["2"]]
SELECT ship FROM crew UNION SELECT 5 ORDER BY ship
= [["ship"],[null],["5"],["10"],["20"],["40"]]
WITH paid AS (SELECT * FROM crew WHERE pay > 800), n (total) AS (SELECT count(*) FROM paid) SELECT id, total FROM paid, n
= [["id","total"],["1","4"],["2","4"],["4","4"],["6","4"]]
WITH x AS (SELECT 1 AS v) SELECT v FROM x UNION ALL SELECT v + 1 FROM x ORDER BY v DESC LIMIT 1
= [["v"],["2"]]
SELECT t.n FROM (SELECT ship, count(*) AS n FROM crew GROUP BY ship) t WHERE t.n > 1
= [["n"],["2"],["3"]]
SELECT id FROM crew WHERE pay > (SELECT avg(pay) FROM crew)
= [["id"],["1"],["2"],["4"],["6"]]
SELECT id, (SELECT max(miles) FROM logs l WHERE l.ship = c.ship) AS most FROM crew c
= [["id","most"],["1","7"],["2","7"],["3","2147483647"],["4","2147483647"],["5",null],["6","7"],["7",null]]
SELECT id FROM crew c WHERE EXISTS (SELECT 1 FROM logs l WHERE l.id = c.id AND l.miles > 0)
= [["id"],["1"],["4"]]
SELECT ship FROM ships s WHERE NOT EXISTS (SELECT * FROM crew c WHERE c.ship = s.ship) OR ship = 10
= [["ship"],["10"],["30"]]
SELECT ship FROM ships WHERE ship NOT IN (SELECT ship FROM crew)
= [["ship"]]
SELECT id FROM crew WHERE ship IN (SELECT ship FROM ships UNION SELECT 40)
= [["id"],["1"],["2"],["3"],["4"],["6"],["7"]]
SELECT id FROM crew WHERE (id, ship) IN (SELECT id, ship FROM logs)
= [["id"],["1"],["2"],["3"],["4"]]
SELECT id FROM crew WHERE ship = ANY (SELECT ship FROM logs) AND id <> ALL (SELECT id FROM logs)
= [["id"],["6"]]
SELECT (SELECT id FROM crew) AS x
= error

-- Aggregates and windows
SELECT ship, count(*) AS n, count(pay) AS paid, count(DISTINCT pay) AS kinds, min(name) AS a, max(hired) AS b FROM crew GROUP BY ship
= [["ship","n","paid","kinds","a","b"],["10","3","3","2","Ana","2022-10-09"],["20","2","1","1","Chidi Obi","2023-12-31"],["40","1","1","1","12 oars","2021-01-03"],[null,"1","1","1",null,"2019-07-04"]]
SELECT avg(id) AS a, avg(pay) AS b, avg(rating) AS c, sum(id) / count(*) AS d, sum(DISTINCT pay) AS e FROM crew
= [["a","b","c","d","e"],["4.0000","866.253333","1.4333333333333333","4.0000","4297.52"]]
SELECT avg(miles) * 100 AS a, sum(miles) AS b FROM logs WHERE id < 4 OR id = 4
= [["a","b"],["53687091175.0000","2147483647"]]
SELECT sum(tons) / 2 AS a, avg(tons) AS b FROM ships
= [["a","b"],["2500000003.5000","2500000003.5000"]]
SELECT sum(id / 3) AS a, avg(id / 3) AS b, round(avg(pay), 1) AS c, round(100.0 * count(pay) / count(*), 2) AS d FROM crew
= [["a","b","c","d"],["9.3333","1.33333333","866.3","85.71"]]
SELECT sum(id) AS a, count(*) AS b, avg(id) AS c FROM crew WHERE id > 100
= [["a","b","c"],[null,"0",null]]
SELECT stddev(rating) * 1e0 AS a, variance(rating) AS b, stddev_samp(rating) AS c, var_pop(rating) AS d FROM crew
= [["a","b","c","d"],["2.017974782355375","4.072222222222222","2.210580617545234","4.072222222222222"]]
SELECT id % 2 AS odd, count(*) AS n FROM crew GROUP BY odd
= [["odd","n"],["0","3"],["1","4"]]
SELECT id / 2 AS half, pay > 800 AS well, count(*) AS n FROM crew GROUP BY id / 2, pay > 800
= [["half","well","n"],["0.5000","1","1"],["1.0000","1","1"],["1.5000",null,"1"],["2.0000","1","1"],["2.5000","0","1"],["3.0000","1","1"],["3.5000","0","1"]]
SELECT ship, count(*) AS n FROM crew GROUP BY 1 HAVING count(*) > 1 AND max(id) > 4 OR ship = 40
= [["ship","n"],["10","3"],["40","1"]]
SELECT ship, sum(pay) AS pay FROM crew GROUP BY ship HAVING sum(pay) > 1000
= [["ship","pay"],["10","3000.50"],["20","1500.25"]]
SELECT ship % 20 AS ship, count(*) AS n FROM crew GROUP BY ship
= [["ship","n"],["0","1"],["0","2"],["10","3"],[null,"1"]]
SELECT id, row_number() OVER (ORDER BY pay, id) AS a, rank() OVER (ORDER BY pay DESC) AS b, dense_rank() OVER (PARTITION BY ship ORDER BY pay) AS c FROM crew
= [["id","a","b","c"],["1","6","2","2"],["2","4","3","1"],["3","1","7","1"],["4","7","1","2"],["5","3","5","1"],["6","5","3","1"],["7","2","6","1"]]
SELECT id, sum(pay) OVER (ORDER BY pay) AS a FROM crew
= [["id","a"],["1","3697.27"],["2","2496.77"],["3",null],["4","5197.52"],["5","696.77"],["6","2496.77"],["7","-3.33"]]
SELECT id, count(*) OVER (PARTITION BY ship) AS b, avg(id) OVER (PARTITION BY ship) AS c FROM crew
= [["id","b","c"],["1","3","3.0000"],["2","3","3.0000"],["3","2","3.5000"],["4","2","3.5000"],["5","1","5.0000"],["6","3","3.0000"],["7","1","7.0000"]]
SELECT id, sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING) AS a, max(id) OVER (ORDER BY id DESC ROWS 2 PRECEDING) AS b FROM crew
= [["id","a","b"],["1","6","3"],["2","10","4"],["3","14","5"],["4","18","6"],["5","22","7"],["6","18","7"],["7","13","7"]]
SELECT id, count(*) OVER (ORDER BY ship RANGE BETWEEN 10 PRECEDING AND CURRENT ROW) AS a FROM crew
= [["id","a"],["1","3"],["2","3"],["3","5"],["4","5"],["5","1"],["6","3"],["7","1"]]
SELECT id, lag(pay) OVER w AS a, lead(id, 2) OVER w AS b, first_value(name) OVER w AS c, last_value(id) OVER w AS d, nth_value(id, 2) OVER w AS e FROM crew WINDOW w AS (PARTITION BY ship ORDER BY id)
= [["id","a","b","c","d","e"],["1",null,"6","Ana","1",null],["2","1200.50",null,"Ana","2","2"],["3",null,null,"Chidi Obi","3",null],["4",null,null,"Chidi Obi","4","4"],["5",null,null,null,"5",null],["6","900.00",null,"Ana","6","2"],["7",null,null,"12 oars","7",null]]
SELECT id, ntile(3) OVER (ORDER BY id) AS a, round(100 * percent_rank() OVER (ORDER BY id)) AS b FROM crew
= [["id","a","b"],["1","1","0"],["2","1","17"],["3","1","33"],["4","2","50"],["5","2","67"],["6","3","83"],["7","3","100"]]
SELECT ship, sum(pay) / sum(sum(pay)) OVER () AS share FROM crew GROUP BY ship
= [["ship","share"],["10","0.577295"],["20","0.288647"],["40","-0.000641"],[null,"0.134699"]]

-- Functions
SELECT id, round(rating) AS a, floor(rating) AS b, ceil(rating) + 1 AS c, abs(rating) AS d, sign(rating) AS e FROM crew
= [["id","a","b","c","d","e"],["1","2","2","4","2.5","1"],["2","4","3","5","3.5","1"],["3","-2","-2","0","1.5","-1"],["4",null,null,null,null,null],["5","0","0","2","0.1","1"],["6","4","4","5","4","1"],["7","0","0","1","0","0"]]
SELECT id, round(pay) AS a, round(pay, 1) AS b, round(pay, -2) AS c, floor(pay) AS d, ceiling(pay) AS e FROM crew
= [["id","a","b","c","d","e"],["1","1201","1200.5","1200","1200","1201"],["2","900","900.0","900","900","900"],["3",null,null,null,null,null],["4","1500","1500.3","1500","1500","1501"],["5","700","700.1","700","700","701"],["6","900","900.0","900","900","900"],["7","-3","-3.3","0","-4","-3"]]
SELECT floor(7) / 2 AS a, round(7) / 2 AS b, floor(7.5) / 2 AS c, round(-2.5) AS d, round(1234, -2) AS e
= [["a","b","c","d","e"],["3.5000","3.5000","3.5000","-3","1200"]]
SELECT mod(-7, 3) AS a, power(2, 10) AS b, sqrt(16) AS c, exp(0) AS d, ln(1) AS e, log(100) AS f, log(2, 8) AS g, log10(1000) AS h
= [["a","b","c","d","e","f","g","h"],["-1","1024","4","1","0","4.605170185988092","3","3"]]
SELECT sqrt(-1) AS x
= [["x"],[null]]
SELECT ln(0) AS x
= [["x"],[null]]
SELECT power(-8, 0.5) AS x
= error
SELECT id, coalesce(pay, 0) AS a, nullif(ship, 10) AS b, greatest(id, ship) AS c, least(pay, 1000) AS d FROM crew
= [["id","a","b","c","d"],["1","1200.50",null,"10","1000.00"],["2","900.00",null,"10","900.00"],["3","0.00","20","20",null],["4","1500.25","20","20","1000.00"],["5","700.10",null,null,"700.10"],["6","900.00",null,"10","900.00"],["7","-3.33","40","40","-3.33"]]
SELECT id, length(name) AS a, char_length(name) AS b, upper(name) AS c, lower(name) AS d, reverse(name) AS e FROM crew
= [["id","a","b","c","d","e"],["1","3","3","ANA","ana","anA"],["2","2","2","BO","bo","ob"],["3","9","9","CHIDI OBI","chidi obi","ibO idihC"],["4","3","3","ANA","ana","ana"],["5",null,null,null,null,null],["6","4","3","ZOË","zoë","ëoZ"],["7","7","7","12 OARS","12 oars","srao 21"]]
SELECT id, concat(name, '-', ship) AS a, concat_ws('/', id, name, pay, rating, hired, active) AS b FROM crew
= [["id","a","b"],["1","Ana-10","1/Ana/1200.50/2.5/2021-01-31/1"],["2","bo-10","2/bo/900.00/3.5/2020-02-29/0"],["3","Chidi Obi-20","3/Chidi Obi/-1.5/2023-12-31/1"],["4","ana-20","4/ana/1500.25"],["5",null,"5/700.10/0.1/2019-07-04/0"],["6","Zoë-10","6/Zoë/900.00/4/2022-10-09/1"],["7","12 oars-40","7/12 oars/-3.33/0/2021-01-03/1"]]
SELECT substring('harbour', 2, 3) AS a, substring('harbour', 0, 3) AS b, substring('harbour', -3) AS c, substr('harbour', -9, 4) AS d, substring('harbour' FROM 3 FOR 2) AS e, substring('a😀b' FROM 2) AS f
= [["a","b","c","d","e","f"],["arb","","our","","rb","😀b"]]
SELECT substring('harbour', 2, -1) AS x
= [["x"],[""]]
SELECT left('harbour', 3) AS a, right('harbour', 3) AS b, left('harbour', -2) AS c, right('harbour', -2) AS d, right('ab', 5) AS e
= [["a","b","c","d","e"],["har","our","","","ab"]]
SELECT lpad('7', 3, '0') AS a, rpad('ab', 5, 'xy') AS b, lpad('harbour', 3, '.') AS c, lpad('a', -1, '.') AS d, rpad('a', 3, '') AS e
= [["a","b","c","d","e"],["007","abxyx","har",null,null]]
SELECT trim('  a b ') AS a, ltrim('  a ') AS b, rtrim(' a  ') AS c, trim(BOTH 'xy' FROM 'xyyxaxy') AS d, trim(LEADING '0' FROM '0070') AS e, trim(TRAILING FROM ' a ') AS f
= [["a","b","c","d","e","f"],["a b","a "," a","yxa","70"," a"]]
SELECT position('b' IN 'harbour') AS a, position('' IN 'a') AS b, replace('banana', 'an', '_') AS c, repeat('ab', 2) AS d, repeat('a', -1) AS e, md5('a') AS f
= [["a","b","c","d","e","f"],["4","1","b__a","abab","","0cc175b9c0f1b6a831c399e269772661"]]
SELECT id, extract(YEAR FROM hired) AS a, extract(MONTH FROM hired) / 2 AS b, extract(DAY FROM hired) AS c, extract(QUARTER FROM hired) AS d FROM crew
= [["id","a","b","c","d"],["1","2021","0.5000","31","1"],["2","2020","1.0000","29","1"],["3","2023","6.0000","31","4"],["4",null,null,null,null],["5","2019","3.5000","4","3"],["6","2022","5.0000","9","4"],["7","2021","0.5000","3","1"]]
SELECT id, extract(HOUR FROM seen) AS a, extract(SECOND FROM seen) AS b, date(seen) AS c, CAST(seen AS DATE) AS d FROM logs
= [["id","a","b","c","d"],["1","23","59","2024-03-09","2024-03-09"],["2","2","0","2024-03-10","2024-03-10"],["3","12","5","2024-12-30","2024-12-30"],["4",null,null,null,null],["5","0","0","2023-01-01","2023-01-01"]]
SELECT id, hired + INTERVAL '1' MONTH AS a, hired - INTERVAL '1' DAY AS b, hired + INTERVAL '2' HOUR AS c, INTERVAL '1' YEAR + hired AS d FROM crew
= [["id","a","b","c","d"],["1","2021-02-28","2021-01-30","2021-01-31 02:00:00","2022-01-31"],["2","2020-03-29","2020-02-28","2020-02-29 02:00:00","2021-02-28"],["3","2024-01-31","2023-12-30","2023-12-31 02:00:00","2024-12-31"],["4",null,null,null,null],["5","2019-08-04","2019-07-03","2019-07-04 02:00:00","2020-07-04"],["6","2022-11-09","2022-10-08","2022-10-09 02:00:00","2023-10-09"],["7","2021-02-03","2021-01-02","2021-01-03 02:00:00","2022-01-03"]]
SELECT id, seen + INTERVAL '90' MINUTE AS a, seen - INTERVAL '1' MONTH AS b FROM logs
= [["id","a","b"],["1","2024-03-10 01:29:59","2024-02-09 23:59:59"],["2","2024-03-10 04:00:00","2024-02-10 02:30:00"],["3","2024-12-30 13:30:05","2024-11-30 12:00:05"],["4",null,null],["5","2023-01-01 01:30:00","2022-12-01 00:00:00"]]
SELECT DATE '2024-02-29' AS a, TIMESTAMP '2024-02-29 10:00:00' AS b, current_date > DATE '2020-01-01' AS c, now() > DATE '2020-01-01' AS d
= [["a","b","c","d"],["2024-02-29","2024-02-29 10:00:00","1","1"]]
SELECT id, CAST(pay AS INTEGER) AS a, CAST(rating AS INTEGER) AS b, CAST(pay AS DECIMAL(6,1)) AS c, CAST(active AS INTEGER) AS d FROM crew
= [["id","a","b","c","d"],["1","1201","2","1200.5","1"],["2","900","4","900.0","0"],["3",null,"-2",null,"1"],["4","1500",null,"1500.3",null],["5","700","0","700.1","0"],["6","900","4","900.0","1"],["7","-3","0","-3.3","1"]]
SELECT CAST('12' AS INTEGER) AS a, CAST('2024-01-05' AS DATE) AS b, CAST(2.5 AS INTEGER) AS c, CAST('1.25' AS DECIMAL(3,1)) AS d
= [["a","b","c","d"],["12","2024-01-05","3","1.3"]]
SELECT CAST('1.5' AS INTEGER) AS x
= [["x"],["1"]]

-- MySQL's own forms
SELECT `id`, `name` AS `Full Name`, 1 AS `a``b`, "text", 2 AS 'two', 3 "three" FROM `crew` WHERE ID = 1
= [["id","Full Name","a`b","text","two","three"],["1","Ana","1","text","2","3"]]
SELECT 'a\'b' AS a, "c\"d""e" AS b, 'x' 'y' AS c, 'a\qb' AS d, 5--2 AS e # a comment
= [["a","b","c","d","e"],["a'b","c\"d\"e","xy","aqb","7"]]
SELECT 7 DIV 2, -7 DIV 2, 7.9 DIV 2, 7 MOD 4, 7 DIV 0, 7 MOD 0, 7 DIV 2 * 2, 7.5e0 DIV 2
= [["7 DIV 2","-7 DIV 2","7.9 DIV 2","7 MOD 4","7 DIV 0","7 MOD 0","7 DIV 2 * 2","7.5e0 DIV 2"],["3","-3","3","3",null,null,"6","3"]]
SELECT concat(1 / 3, '|', 1 / 3 * 3, '|', 2 / 3, '|', 1.00 / 3, '|', 1 / 3 / 3, '|', 1 / 3 + 1, '|', -(2 / 3) * 10, '|', 1 / (1 / 3)) AS x
= [["x"],["0.3333|1.0000|0.6667|0.333333|0.11111111|1.3333|-6.6667|3.0000"]]
SELECT round(2 / 3, 6) AS a, CAST(2 / 3 AS DECIMAL(10,7)) AS b, 2 / 3 * 1e0 AS c, abs(-2 / 3) * 100 AS d, floor(1 / 3 * 3) AS e
= [["a","b","c","d","e"],["0.666667","0.6666667","0.666666666","66.6667","0"]]
SELECT 1 / 3 = 0.3333 AS a, 1 / 3 > 0.3333 AS b, 1 / 3 * 3 = 1 AS c
= [["a","b","c"],["1","0","1"]]
SELECT ifnull(2 / 3, 0) * 100 AS a, if(1, 2 / 3, 0) * 100 AS b, CASE WHEN 1 THEN 2 / 3 END * 100 AS c, coalesce(2 / 3) * 100 AS d, nullif(2 / 3, 0) * 100 AS e
= [["a","b","c","d","e"],["66.6667","66.6667","66.6667","66.6667","66.6667"]]
SELECT x * 100 AS a FROM (SELECT DISTINCT id / 3 AS x FROM crew) t
= [["a"],["100.0000"],["133.3300"],["166.6700"],["200.0000"],["233.3300"],["33.3300"],["66.6700"]]
SELECT 1 || 0 AS a, 1 && 0 AS b, 1 XOR 1 AS c, !0 + 1 AS d, NOT 0 + 1 AS e, 0 || 1 && 0 AS f, 1 OR 1 XOR 1 AS g, 'a' || 'b' AS h
= [["a","b","c","d","e","f","g","h"],["1","0","0","2","0","0","1","0"]]
SELECT id, ship <=> NULL AS a, ship <=> 10 AS b, 3 > 2 > 1 AS c, (pay > 0) + (id > 3) AS d, true + true AS e FROM crew
= [["id","a","b","c","d","e"],["1","0","1","0","1","2"],["2","0","1","0","1","2"],["3","0","0","0",null,"2"],["4","0","0","0","2","2"],["5","1","0","0","2","2"],["6","0","1","0","2","2"],["7","0","0","0","1","2"]]
SELECT 2 <=> 2 BETWEEN 0 AND 1 AS a, 0 <=> 1 IN (2) AS b, 0 <=> 'a' LIKE 'b' AS c
= [["a","b","c"],["0","1","1"]]
SELECT id FROM crew WHERE rating AND id - 1
= [["id"],["2"],["3"],["5"],["6"]]
SELECT id FROM crew WHERE name
= [["id"],["7"]]
SELECT id FROM crew WHERE active = 1 OR name = 12
= [["id"],["1"],["3"],["6"],["7"]]
SELECT id, name + 1 AS a, name > 5 AS b FROM crew
= [["id","a","b"],["1","1","0"],["2","1","0"],["3","1","0"],["4","1","0"],["5",null,null],["6","1","0"],["7","13","1"]]
SELECT sum(pay > 800) AS a, avg(active) AS b, sum(active) AS c, max(id = 3) AS d, count(DISTINCT ship, pay) AS e FROM crew
= [["a","b","c","d","e"],["4","0.6667","4","1","4"]]
SELECT id, if(active, 'yes', 'no') AS a, if(pay, pay, 'none') AS b, ifnull(ship, 'none') AS c, isnull(ship) AS d, coalesce(name, id) AS e FROM crew
= [["id","a","b","c","d","e"],["1","yes","1200.50","10","0","Ana"],["2","no","900.00","10","0","bo"],["3","yes","none","20","0","Chidi Obi"],["4","no","1500.25","20","0","ana"],["5","no","700.10","none","1","5"],["6","yes","900.00","10","0","Zoë"],["7","yes","-3.33","40","0","12 oars"]]
SELECT id, name REGEXP '^[A-Z]' AS a, name NOT RLIKE 'a$' AS b, id LIKE '1%' AS c FROM crew
= [["id","a","b","c"],["1","1","0","1"],["2","0","1","0"],["3","1","1","0"],["4","0","0","0"],["5",null,null,"0"],["6","1","1","0"],["7","0","1","0"]]
SELECT id FROM crew ORDER BY id LIMIT 2, 3
= [["id"],["3"],["4"],["5"]]
SELECT id FROM crew ORDER BY id LIMIT 5, 18446744073709551615
= [["id"],["6"],["7"]]
SELECT id + 1 AS n FROM crew ORDER BY n * -1
= [["n"],["8"],["7"],["6"],["5"],["4"],["3"],["2"]]
SELECT ship, count(*) AS n FROM crew GROUP BY ship HAVING n > 1
= [["ship","n"],["10","3"],["20","2"]]
SELECT ship, count(*) AS n FROM crew GROUP BY ship WITH ROLLUP HAVING n > 1
= [["ship","n"],["10","3"],["20","2"],[null,"7"]]
SELECT 1 + 1 FROM DUAL
= [["1 + 1"],["2"]]
SELECT count(*) FROM crew JOIN ships
= [["count(*)"],["21"]]
SELECT count(*) FROM crew c CROSS JOIN ships s ON c.ship = s.ship
= [["count(*)"],["5"]]
SELECT id FROM crew c FULL OUTER JOIN ships s ON c.ship = s.ship
= error
SELECT ship, group_concat(name ORDER BY id DESC SEPARATOR '; ') AS a, group_concat(id, ':', pay ORDER BY id) AS b FROM crew GROUP BY ship
= [["ship","a","b"],["10","Zoë; bo; Ana","1:1200.50,2:900.00,6:900.00"],["20","ana; Chidi Obi","4:1500.25"],["40","12 oars","7:-3.33"],[null,null,"5:700.10"]]
SELECT group_concat(DISTINCT name ORDER BY name) AS a FROM crew
= [["a"],["12 oars,Ana,Chidi Obi,Zoë,ana,bo"]]
SELECT ship, group_concat(DISTINCT pay ORDER BY pay DESC) AS a, group_concat(DISTINCT rating ORDER BY rating) AS b FROM crew WHERE id <> 4 GROUP BY ship
= [["ship","a","b"],["10","1200.50,900.00","2.5,3.5,4"],["20",null,"-1.5"],["40","-3.33","0"],[null,"700.10","0.1"]]
SELECT group_concat(DISTINCT id * 2 ORDER BY id * 2) AS a FROM crew
= [["a"],["2,4,6,8,10,12,14"]]
SELECT CAST('12.9 kg' AS SIGNED) AS a, CAST(-2.5 AS SIGNED INTEGER) AS b, CAST(7 AS UNSIGNED) AS c, CAST(1.50 AS CHAR) AS d, CAST('harbour' AS CHAR(3)) AS e, CONVERT('3', SIGNED) AS f, CAST(2.5 AS DECIMAL) AS g, CAST('1.5' AS DOUBLE) AS h
= [["a","b","c","d","e","f","g","h"],["12","-3","7","1.50","har","3","3","1.5"]]
SELECT concat(CAST('9007199254740993.25' AS DECIMAL(20,2)), '!') AS a, CAST('2024-01-05 10:00:00.7' AS DATETIME) AS b
= [["a","b"],["9007199254740993.25!","2024-01-05 10:00:00"]]
SELECT truncate(-1.259, 2) AS a, truncate(1299, -2) AS b, round(2.5e0) AS c, round(0.125e0, 2) AS d, truncate(1.99e0, 1) AS e, log2(8) AS f, pow(2, -1) AS g
= [["a","b","c","d","e","f","g"],["-1.25","1200","2","0.12","1.9","3","0.5"]]
SELECT substring_index('a.b.c', '.', 2) AS a, substring_index('a.b.c', '.', -1) AS b, mid('harbour', 2, 2) AS c, locate('r', 'harbour') AS d, instr('harbour', 'b') AS e, lpad(7, 3, 0) AS f, ucase('é') AS g, left('harbour', 2.5) AS h
= [["a","b","c","d","e","f","g","h"],["a.b","c","ar","3","4","007","É","har"]]
SELECT id, year(hired) AS a, dayofweek(hired) AS b, weekday(hired) AS c, dayname(hired) AS d, monthname(hired) AS e, last_day(hired) AS f, datediff(hired, '2021-01-01') AS g, weekofyear(hired) AS h FROM crew
= [["id","a","b","c","d","e","f","g","h"],["1","2021","1","6","Sunday","January","2021-01-31","30","4"],["2","2020","7","5","Saturday","February","2020-02-29","-307","9"],["3","2023","1","6","Sunday","December","2023-12-31","1094","52"],["4",null,null,null,null,null,null,null,null],["5","2019","5","3","Thursday","July","2019-07-31","-547","27"],["6","2022","1","6","Sunday","October","2022-10-31","646","40"],["7","2021","1","6","Sunday","January","2021-01-31","2","53"]]
SELECT id, date_add(hired, INTERVAL id WEEK) AS a, date_sub(hired, INTERVAL id + 1 QUARTER) AS b, adddate(hired, 3) AS c, '2024-01-31' + INTERVAL 1 MONTH AS d, hired + INTERVAL -1.5 DAY AS e FROM crew
= [["id","a","b","c","d","e"],["1","2021-02-07","2020-07-31","2021-02-03","2024-02-29","2021-01-29"],["2","2020-03-14","2019-05-29","2020-03-03","2024-02-29","2020-02-27"],["3","2024-01-21","2022-12-31","2024-01-03","2024-02-29","2023-12-29"],["4",null,null,null,"2024-02-29",null],["5","2019-08-08","2018-01-04","2019-07-07","2024-02-29","2019-07-02"],["6","2022-11-20","2021-01-09","2022-10-12","2024-02-29","2022-10-07"],["7","2021-02-21","2019-01-03","2021-01-06","2024-02-29","2021-01-01"]]
SELECT id, timestampdiff(DAY, '2024-01-01', seen) AS a, timestampdiff(MONTH, seen, '2024-01-31') AS b, timestampdiff(MINUTE, seen, '2024-03-10 00:00:00') AS c FROM logs
= [["id","a","b","c"],["1","68","-1","0"],["2","69","-1","-150"],["3","364","-10","-425520"],["4",null,null,null],["5","-365","12","624960"]]
SELECT id, date_format(seen, '%Y-%m-%d %H:%i:%s') AS a, date_format(seen, '%W %e %b %y at %l%p') AS b, date_format(seen, '%Y%m') AS c FROM logs
= [["id","a","b","c"],["1","2024-03-09 23:59:59","Saturday 9 Mar 24 at 11PM","202403"],["2","2024-03-10 02:30:00","Sunday 10 Mar 24 at 2AM","202403"],["3","2024-12-30 12:00:05","Monday 30 Dec 24 at 12PM","202412"],["4",null,null,null],["5","2023-01-01 00:00:00","Sunday 1 Jan 23 at 12AM","202301"]]
SELECT INTERVAL 1 DAY
= error

-- Corners
SELECT 2147483647 * 2.0 AS a, 0.1 + 0.2 = 0.3 AS b, 5 % 2.5 AS c, -2147483648 AS d, 2147483648 / 2 AS e
= [["a","b","c","d","e"],["4294967294.0","1","0.0","-2147483648","1073741824.0000"]]
SELECT id, pay / id / 3 AS a, (pay / 3) * (pay / 7) AS b, pay * pay * pay AS c FROM crew
= [["id","a","b","c"],["1","400.1666666667","68628.583333219000","1730160900.125000"],["2","150.0000000000","38571.428571300000","729000000.000000"],["3",null,null,null],["4","125.0208333333","107178.574404476143","3376687781.265625"],["5","46.6733333333","23340.000476057124","343147021.001000"],["6","50.0000000000","38571.428571300000","729000000.000000"],["7","-0.1585714283","0.528042856350","-36.926037"]]
SELECT id, round(pay / 7, 2) AS a, round(id * 100.0 / 7) AS b, floor(id / 2) AS c, round(id / 3, 1) AS d FROM crew
= [["id","a","b","c","d"],["1","171.50","14","0","0.3"],["2","128.57","29","1","0.7"],["3",null,"43","1","1.0"],["4","214.32","57","2","1.3"],["5","100.01","71","2","1.7"],["6","128.57","86","3","2.0"],["7","-0.48","100","3","2.3"]]
SELECT round(NULL) AS a, abs(NULL + 1) AS b, length(NULL) AS c, concat('a', NULL) AS d, concat_ws(NULL, 'a', 'b') AS e
= [["a","b","c","d","e"],[null,null,null,null,null]]
SELECT floor(1e20) / 1e10 AS a, ceil(-0.5) AS b, floor(-0.5) AS c, round(99.99, 1) AS d, round(99.5) AS e
= [["a","b","c","d","e"],["10000000000","0","-1","100.0","100"]]
SELECT id FROM crew WHERE rating = 0.1 OR rating IN (2.5, 4)
= [["id"],["1"],["5"],["6"]]
SELECT id FROM crew WHERE id IN (1.0, 2.5) OR id = 3.5 OR id > 6.5
= [["id"],["1"],["7"]]
SELECT id FROM crew WHERE hired IN ('2021-01-31', '2020-02-29')
= [["id"],["1"],["2"]]
SELECT id FROM crew WHERE hired IN ('2021-01-31 10:00:00')
= [["id"]]
SELECT id, CASE WHEN id > 3 THEN '007' ELSE 1 END AS x FROM crew
= [["id","x"],["1","1"],["2","1"],["3","1"],["4","007"],["5","007"],["6","007"],["7","007"]]
SELECT id, CASE name WHEN 'bo' THEN 1 WHEN NULL THEN 2 ELSE 3 END AS x FROM crew
= [["id","x"],["1","3"],["2","1"],["3","3"],["4","3"],["5","3"],["6","3"],["7","3"]]
SELECT l.id FROM logs l JOIN crew c ON c.hired < l.seen WHERE c.id = 3
= [["id"],["1"],["2"],["3"]]
SELECT c.id AS ship FROM crew c WHERE ship = 20
= [["ship"],["3"],["4"]]
SELECT id AS ship, ship + 1 AS next FROM crew
= [["ship","next"],["1","11"],["2","11"],["3","21"],["4","21"],["5",null],["6","11"],["7","41"]]
SELECT ship + 1 AS ship, count(*) AS n FROM crew GROUP BY ship HAVING ship > 10
= [["ship","n"],["21","2"],["41","1"]]
SELECT ship, max(id) AS id FROM crew GROUP BY ship HAVING min(id) < 4
= [["ship","id"],["10","6"],["20","4"]]
SELECT ship, count(*) FROM crew GROUP BY ship ORDER BY count(*) DESC, ship
= [["ship","count(*)"],["10","3"],["20","2"],[null,"1"],["40","1"]]
SELECT ship, count(*) AS n FROM crew GROUP BY ship ORDER BY max(id) / 2 DESC, ship
= [["ship","n"],["40","1"],["10","3"],[null,"1"],["20","2"]]
SELECT * FROM crew JOIN ships USING (ship) WHERE id = 1
= [["ship","id","name","pay","rating","hired","active","title","tons"],["10","1","Ana","1200.50","2.5","2021-01-31","1","Tern","5000000000"]]
SELECT * FROM crew RIGHT JOIN ships USING (ship) WHERE ship = 30
= [["ship","title","tons","id","name","pay","rating","hired","active"],["30","Auk_1%",null,null,null,null,null,null,null]]
SELECT * FROM crew NATURAL JOIN logs
= [["id","ship","name","pay","rating","hired","active","seen","miles"],["1","10","Ana","1200.50","2.5","2021-01-31","1","2024-03-09 23:59:59","7"],["2","10","bo","900.00","3.5","2020-02-29","0","2024-03-10 02:30:00","-7"],["3","20","Chidi Obi",null,"-1.5","2023-12-31","1","2024-12-30 12:00:05","0"],["4","20","ana","1500.25",null,null,null,null,"2147483647"]]
SELECT * FROM (SELECT id FROM crew) a, ((SELECT 1 AS k) UNION (SELECT 2)) b WHERE id = k
= [["id","k"],["1","1"],["2","2"]]
SELECT count(*) FROM crew, ships, logs WHERE crew.ship = ships.ship AND logs.id = crew.id
= [["count(*)"],["4"]]
SELECT ((SELECT 1) + 1) * 2 AS a, 1 IN ((SELECT 1), 2) AS b, ((1)) AS c
= [["a","b","c"],["4","1","1"]]
SELECT id, id + 1 'x' FROM crew WHERE id = 1
= [["id","x"],["1","2"]]
SELECT upper('straße') AS a, lower('ÀB') AS b, length('😀') AS c, 'é' LIKE '_' AS d, 'a.c' LIKE 'a.c' AS e
= [["a","b","c","d","e"],["STRAßE","àb","4","1","1"]]
SELECT count(*) AS n FROM crew HAVING count(*) > 1
= [["n"],["7"]]
SELECT min(pay / 3) * 100 AS a, max(id / 3) AS b FROM crew
= [["a","b"],["-111.000000","2.3333"]]
SELECT id, lag(id / 3) OVER (ORDER BY id) AS a, sum(id / 3) OVER (ORDER BY id) AS b FROM crew
= [["id","a","b"],["1",null,"0.3333"],["2","0.3333","1.0000"],["3","0.6667","2.0000"],["4","1.0000","3.3333"],["5","1.3333","5.0000"],["6","1.6667","7.0000"],["7","2.0000","9.3333"]]
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5) SELECT sum(i) AS total FROM n
= [["total"],["15"]]
WITH RECURSIVE f (i, v) AS (SELECT 1, 1 UNION ALL SELECT i + 1, v * (i + 1) FROM f WHERE i < 6) SELECT * FROM f ORDER BY i
= [["i","v"],["1","1"],["2","2"],["3","6"],["4","24"],["5","120"],["6","720"]]
SELECT id FROM crew ORDER BY id LIMIT 1.5
= error
SELECT id FROM crew ORDER BY -1
= error
SELECT sqrt(2) / 2 AS a, power(7, 2) / 2 AS b, abs(-7) / 2 AS c, sign(-7) / 2 AS d, length('abc') / 2 AS e, coalesce(7, 1.0) / 2 AS f
= [["a","b","c","d","e","f"],["0.7071067811865476","24.5","3.5000","-0.5000","1.5000","3.50000"]]
SELECT ship FROM ships WHERE tons = '5000000000' OR tons IN ('7.0', 'x')
= [["ship"],["10"],["20"]]
SELECT * FROM logs NATURAL RIGHT JOIN ships
= [["ship","title","tons","id","seen","miles"],["10","Tern","5000000000","1","2024-03-09 23:59:59","7"],["10","Tern","5000000000","2","2024-03-10 02:30:00","-7"],["10","Tern","5000000000","5","2023-01-01 00:00:00",null],["20","Skua","7","3","2024-12-30 12:00:05","0"],["20","Skua","7","4",null,"2147483647"],["30","Auk_1%",null,null,null,null]]
