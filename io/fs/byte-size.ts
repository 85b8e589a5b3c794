/** A size as Spark writes it, such as `10m` or `1gb`. */
export function parseBytes(text: string): number | undefined {
  const [, amount, unit] = /^(-?\d{1,18})\s*([kmgt]?)b?$/i.exec(text) ?? [];
  return amount === undefined
    ? undefined
    : Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0);
}
