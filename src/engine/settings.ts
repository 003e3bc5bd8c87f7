import { availableParallelism } from "node:os";
import { resolveValue } from "../contract/resolve-options.js";

const SETTINGS = {
  seed: { label: "The seed", type: "integer", default: 1 },
  alpha: { label: "alpha", type: "number", above: 0, below: 1, default: 0.05 },
  threads: { label: "threads", type: "integer", min: 1, max: 256, default: availableParallelism() },
} as const;

/** A setting's value, from a number, its text or nothing. Throws a `Refusal` if it cannot be that. */
export function settingOf(name: keyof typeof SETTINGS, given: unknown): number {
  const { label, ...spec } = SETTINGS[name];
  return resolveValue(label, given, { ...spec, help: "" }) as number;
}
