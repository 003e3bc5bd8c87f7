import * as Plot from "@observablehq/plot";
import type { Rule } from "../../src/contract/diagnostics.js";
import { formatNumber } from "../../src/wording.js";
import type { FittedAxis } from "./axis.js";
import { INK } from "./colors.js";
import { type Frame, HALO } from "./frame.js";
import { LINE_HEIGHT, shorten, textWidth } from "./text.js";

const STROKE = { stroke: INK, strokeWidth: 1.5 };

export function ruleValues(rules: readonly Rule[] | undefined, axis: Rule["axis"]): number[] {
  return (rules ?? []).filter((rule) => rule.axis === axis).map(({ value }) => value);
}

/** The room above the frame that the labels of upright rules take: a line each, so that they never collide. */
export function roomForRules(rules: readonly Rule[] | undefined): number {
  return ruleValues(rules, "x").length * LINE_HEIGHT;
}

/** Upright rules, labelled above the frame. One beyond the axis is an arrow at the edge, with its value. */
export function uprightRules(rules: readonly Rule[] | undefined, x: FittedAxis, frame: Frame): Plot.Markish[] {
  const upright = (rules ?? []).filter(({ axis }) => axis === "x").sort((a, b) => a.value - b.value);
  return upright.map(({ value, label }, line) => {
    const rise = (upright.length - line - 1) * LINE_HEIGHT + 3;
    const text = { ...HALO, lineAnchor: "bottom", dy: -rise - 2 } as const;
    const fraction = x.fraction(value);
    if (fraction < 0 || fraction > 1) {
      const note = offScale(label, value, frame.width);
      return fraction > 1
        ? Plot.text([`${note} →`], { ...text, frameAnchor: "top-right" })
        : Plot.text([`← ${note}`], { ...text, frameAnchor: "top-left" });
    }
    const shown = shorten(label, frame.width);
    const [place, half] = [fraction * frame.width, textWidth(shown) / 2];
    const dx = Math.min(Math.max(place, half), frame.width - half) - place;
    return [
      Plot.ruleX([value], { ...STROKE, insetTop: -rise }),
      Plot.text([shown], { ...text, x: value, frameAnchor: "top", dx }),
    ];
  });
}

/** Level rules, labelled inside the frame: by turns at the right and the left, so that close ones stay readable. */
export function levelRules(rules: readonly Rule[] | undefined, y: FittedAxis, frame: Frame): Plot.Markish[] {
  const level = (rules ?? []).filter(({ axis }) => axis === "y").sort((a, b) => a.value - b.value);
  const room = level.length > 1 ? frame.width / 2 : frame.width;
  return level.map(({ value, label }, index) => {
    const [side, dx] = index % 2 === 0 ? (["right", -4] as const) : (["left", 4] as const);
    const fraction = y.fraction(value);
    if (fraction < 0 || fraction > 1) {
      const [edge, arrow] = fraction > 1 ? (["top", "↑"] as const) : (["bottom", "↓"] as const);
      return Plot.text([`${offScale(label, value, room)} ${arrow}`], { ...HALO, frameAnchor: `${edge}-${side}`, dx });
    }
    return [
      Plot.ruleY([value], { ...STROKE, strokeWidth: 1, strokeDasharray: "5 3" }),
      Plot.text([shorten(label, room)], { ...HALO, y: value, frameAnchor: side, lineAnchor: "bottom", dx, dy: -4 }),
    ];
  });
}

function offScale(label: string, value: number, width: number): string {
  const number = formatNumber(value);
  const note = label.includes(number) ? ", off the scale" : `: ${number}, off the scale`;
  return shorten(label, Math.max(40, width - textWidth(note))) + note;
}
