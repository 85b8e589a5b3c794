from pathlib import Path

QUERIES = Path(__file__).parent / "queries"


def connect(spark, setup):
    for path in Path(setup["folder"]).glob("*.parquet"):
        spark.read.parquet(str(path)).createOrReplaceTempView(path.stem)
    fraction = f"{0.0001 / setup['scale']:.10f}"
    texts = {path.stem: path.read_text().replace(":fraction", fraction) for path in QUERIES.glob("*.sql")}
    return lambda query: spark.sql(texts[query]).collect()
