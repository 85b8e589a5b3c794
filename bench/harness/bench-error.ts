/** A problem that the person running the benchmark can fix. It is printed without a stack. */
export class BenchError extends Error {}
