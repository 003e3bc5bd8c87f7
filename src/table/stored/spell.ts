// Stored dates, times and decimals, in the spellings that the typing of cells reads without doubt.

const SECONDS_PER_DAY = 86_400;
// What a Date can hold.
const MOST_SECONDS = 8.64e12;

/** A moment given in ticks since 1970, in ISO 8601. A zoned one is in UTC. A local one at midnight is its date alone. */
export function spellMoment(ticks: bigint, ticksPerSecond: bigint, isZoned: boolean): string {
  const rest = ((ticks % ticksPerSecond) + ticksPerSecond) % ticksPerSecond;
  const seconds = Number((ticks - rest) / ticksPerSecond);
  if (Math.abs(seconds) > MOST_SECONDS) return `${seconds} s from 1970`;
  const whole = new Date(seconds * 1000).toISOString().slice(0, -5);
  if (!isZoned && rest === 0n && seconds % SECONDS_PER_DAY === 0) return whole.slice(0, -9);
  const fraction = rest === 0n ? "" : `.${String(ticksPerSecond + rest).slice(1)}`.replace(/0+$/, "");
  return `${whole}${fraction}${isZoned ? "Z" : ""}`;
}

/** A local moment, to the millisecond. */
export function spellSeconds(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return Number.isFinite(milliseconds) ? spellMoment(BigInt(milliseconds), 1000n, false) : String(seconds);
}

export const spellDay = (days: number): string => spellSeconds(days * SECONDS_PER_DAY);

/** A time of day given in ticks since midnight. */
export function spellTime(ticks: bigint, ticksPerSecond: bigint): string {
  return spellMoment(ticks, ticksPerSecond, true).slice(11, -1);
}

/** `digits` over ten to the `scale`. A whole number stays exact, since it may be an identifier. */
export function decimalValue(digits: bigint, scale: number): number | bigint {
  return scale === 0 ? digits : Number(`${digits}e${-scale}`);
}

/** A whole number in two's complement, with its highest byte first. */
export function signedInteger(bytes: Uint8Array): bigint {
  let value = 0n;
  for (const byte of bytes) value = (value << 8n) | BigInt(byte);
  return BigInt.asIntN(bytes.length * 8, value);
}

/** A 16-bit float. */
export function halfValue(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 0x1f, (bits & 0x3ff) / 1024];
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? 2 ** -14 * fraction : 2 ** (exponent - 15) * (1 + fraction));
}
