// The values of roles. The panel uses these too, so this file imports nothing that needs Node.
import type { RoleValue } from "./types.js";

/** A form sends an empty list or an empty name for a role that was left alone. */
export function isGiven(value: RoleValue | undefined | null): value is RoleValue {
  return value !== undefined && value !== null && value.length !== 0;
}

/** Every column or group that a role's value names. */
export function namesIn(value: RoleValue | undefined): string[] {
  return value === undefined ? [] : [value].flat(2);
}
