/** A repeated name gets the first suffix that no other name has: `id`, `id_1`. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const suffixes = new Map<string, number>();
  return names.map((name) => {
    let suffix = suffixes.get(name);
    if (suffix === undefined) {
      suffixes.set(name, 1);
      return name;
    }
    while (taken.has(`${name}_${suffix}`)) suffix++;
    suffixes.set(name, suffix + 1);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

/** Makes plain objects from values by position. Any name is safe, `__proto__` too. */
export function objectMaker(names: readonly string[]): (values: readonly unknown[]) => Record<string, unknown> {
  const keys = uniqueNames(names);
  const blank = Object.fromEntries(keys.map((key): [string, unknown] => [key, null]));
  return (values) => {
    const object = { ...blank };
    for (let i = 0; i < keys.length; i++) object[keys[i]] = values[i];
    return object;
  };
}
