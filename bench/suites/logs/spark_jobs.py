"""The jobs of rdd.ts on PySpark's RDDs."""

import re
from functools import reduce
from operator import add
from pathlib import Path

TOP_WORDS = 20
LINE = re.compile(r'(\S+) \S+ \S+ \[[^\]]+\] "\S+ (\S+) [^"]*" (\d{3}) (\d+)')
CLIENT, PATH, STATUS, BYTES = 1, 2, 3, 4


def largest_first(pair):
    return -pair[1], pair[0]


def stretch_of(requests):
    count = first = last = descents = path_lengths = 0
    for size, path in requests:
        if count == 0:
            first = size
        elif size < last:
            descents += 1
        count += 1
        last = size
        path_lengths += len(path)
    return [(count, first, last, descents, path_lengths)] if count else []


def join_stretches(a, b):
    return a[0] + b[0], a[1], b[2], a[3] + b[3] + (b[1] < a[2]), a[4] + b[4]


def regex(log, clients):
    sizes = log.map(LINE.match).map(lambda match: (match[STATUS], int(match[BYTES])))
    return sorted(sizes.reduceByKey(add).collect(), key=largest_first)


def word_count(log, clients):
    ones = log.flatMap(lambda line: line.split(" ")).map(lambda word: (word, 1))
    return ones.reduceByKey(add).takeOrdered(TOP_WORDS, largest_first)


def join(log, clients):
    sizes = log.map(LINE.match).map(lambda match: (match[CLIENT], int(match[BYTES])))
    countries = clients.map(lambda line: tuple(line.split(","))).join(sizes.reduceByKey(add)).values()
    return sorted(countries.reduceByKey(add).collect(), key=largest_first)


def sort(log, clients):
    requests = log.map(LINE.match).map(lambda match: (int(match[BYTES]), match[PATH]))
    return [reduce(join_stretches, requests.sortByKey().mapPartitions(stretch_of).collect())]


JOBS = {"regex": regex, "word-count": word_count, "join": join, "sort": sort}


def connect(spark, setup):
    def lines(file):
        return spark.sparkContext.textFile(str(Path(setup["folder"], file)), setup["threads"])

    return lambda job: JOBS[job](lines("access.log"), lines("clients.csv"))
