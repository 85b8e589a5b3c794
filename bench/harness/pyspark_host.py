"""The process of an engine that runs in PySpark: pyspark_host.py MODULE REQUEST. It follows protocol.ts.

The module defines connect(spark, setup), which gives a function from a query's name to its rows.
"""

import datetime
import decimal
import json
import os
import runpy
import sys
import time
from pathlib import Path

from pyspark.sql import SparkSession

REPLY_DESCRIPTOR = 3


def cell(value):
    if isinstance(value, decimal.Decimal):
        return format(value, "f")
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"An answer cannot hold {value!r}")


def peak_bytes(pid):
    """The sum of the largest resident sizes of a process and its descendants: the JVM and the Python workers."""
    folder = Path("/proc", str(pid))
    status = (folder / "status").read_text().splitlines()
    own = sum(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM:"))
    children = [child for path in folder.glob("task/*/children") for child in path.read_text().split()]
    return own + sum(peak_bytes(child) for child in children)


def start_session(threads):
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "ERROR",
        # The defaults, 1 GB and 200 partitions, would hold Spark back on one machine.
        "spark.driver.memory": "4g",
        "spark.sql.shuffle.partitions": str(4 * threads),
    }
    return SparkSession.builder.master(f"local[{threads}]").config(map=settings).getOrCreate()


def serve(module, request, send):
    spark = start_session(request["setup"]["threads"])
    run = runpy.run_path(module)["connect"](spark, request["setup"])
    for query in request["queries"]:
        try:
            send(kind="answer", query=query, answer=run(query))
            for _ in range(request["runs"]):
                start = time.perf_counter()
                run(query)
                send(kind="run", query=query, run={"wallMs": (time.perf_counter() - start) * 1000})
        except Exception as error:
            send(kind="error", query=query, message=str(error)[:500])
    try:
        usage = {"peakBytes": peak_bytes(os.getpid())}
    except OSError:  # Only Linux has /proc.
        usage = {}
    spark.stop()
    send(kind="done", **usage)


if __name__ == "__main__":
    os.set_inheritable(REPLY_DESCRIPTOR, False)
    with open(REPLY_DESCRIPTOR, "w", buffering=1) as replies:
        serve(sys.argv[1], json.loads(sys.argv[2]), lambda **reply: print(json.dumps(reply, default=cell), file=replies))
