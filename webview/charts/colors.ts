// Every colour is a CSS variable of styles/charts.css, so a drawn chart follows the theme and the printer by itself.
import type { ColorScale } from "../../src/contract/diagnostics.js";
import { extent, formatAmong } from "../precision.js";
import type { Domain } from "./ticks.js";

export const INK = "var(--ink)";
export const PAPER = "var(--paper)";
export const NEUTRAL = "var(--neutral)";

const STOPS = 5;

/** A continuous colour scale, fitted to its values. */
export interface Ramp {
  readonly label: string;
  readonly domain: Domain;
  readonly stops: readonly string[];
  color(value: number): string;
  /** The colour of text that is readable on `color(value)`. */
  textColor(value: number): string;
  /** `label: value`, for a tooltip. */
  describe(value: number): string;
}

export function fitRamp({ label, scheme, domain: given }: ColorScale, values: readonly number[]): Ramp {
  const [least, greatest] = given ?? (values.length > 0 ? extent(values) : [0, 1]);
  const reach = Math.max(Math.abs(least), Math.abs(greatest)) || 1;
  const [low, high] =
    scheme === "diverging"
      ? [-reach, reach]
      : Math.abs(greatest - least) > reach * 1e-14
        ? [least, greatest]
        : [Math.min(0, least), Math.min(0, least) + reach];
  const stops = Array.from({ length: STOPS }, (_, stop) => `var(--${scheme}-${stop})`);
  const fraction = (value: number) => Math.min(1, Math.max(0, (value - low) / (high - low)));
  const strength = (value: number) => (scheme === "diverging" ? Math.abs(2 * fraction(value) - 1) : fraction(value));
  const format = formatAmong([low, high]);
  return {
    label,
    domain: [low, high],
    stops,
    color(value) {
      const place = fraction(value) * (STOPS - 1);
      const below = Math.min(STOPS - 2, Math.floor(place));
      return `color-mix(in oklab, ${stops[below]}, ${stops[below + 1]} ${Math.round((place - below) * 100)}%)`;
    },
    // In each theme a ramp leads away from the background, so its strong end contrasts with the background.
    textColor: (value) => (strength(value) > 0.62 ? "var(--on-strong)" : "var(--on-weak)"),
    describe: (value) => `${label}: ${format(value)}`,
  };
}
