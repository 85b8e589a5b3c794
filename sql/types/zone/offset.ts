const OFFSET = /^([+-])(?:(\d\d?)|(\d\d)(\d\d)(\d\d)?|(\d\d?):(\d\d?)|(\d\d?):(\d\d):(\d\d))$/;
const LARGEST_OFFSET = 18 * 3600;

/** The seconds in `+h`, `+hhmm`, `+h:m`, `+hhmmss` or `+h:mm:ss`. */
export function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [hours, minutes = 0, seconds = 0] = match.slice(2).filter(Boolean).map(Number);
  const total = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || total > LARGEST_OFFSET) return undefined;
  return match[1] === "-" ? 0 - total : total;
}

/** `+05:30`, with seconds only where there are any. */
export function offsetText(seconds: number): string {
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60];
  if (size % 60 !== 0) parts.push(size % 60);
  return (seconds < 0 ? "-" : "+") + parts.map((part) => String(part).padStart(2, "0")).join(":");
}
