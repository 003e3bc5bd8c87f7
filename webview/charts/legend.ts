// Plot's own legends show one scale each and paint ramps on a canvas, which neither Node nor a change of theme can redo.
import * as Plot from "@observablehq/plot";
import { formatCount } from "../../src/wording.js";
import { builderFor, type Build } from "../elements.js";
import { fitAxis, horizontalTicks } from "./axis.js";
import type { Ramp } from "./colors.js";
import type { Drawing, LegendKey } from "./layer.js";

const MOST_KEYS = 24;
const RAMP_WIDTH = 180;

export function drawLegend(document: Document, { keys, ramp, rampOpacity = 1 }: Drawing): Element | undefined {
  const h = builderFor(document);
  // A line and its band share a name, and so a key.
  const labels = [...new Set(keys.map(({ label }) => label))].filter((label) => label !== "");
  if (labels.length === 0 && !ramp) return undefined;
  const keyFor = (label: string) =>
    h(
      "span",
      { class: "legend-key" },
      swatch(
        document,
        keys.filter((key) => key.label === label),
      ),
      h("span", {}, label),
    );
  return h(
    "div",
    { class: "legend" },
    ...labels.slice(0, MOST_KEYS).map(keyFor),
    labels.length > MOST_KEYS && h("span", {}, `and ${formatCount(labels.length - MOST_KEYS)} more`),
    ramp && rampKey(h, ramp, rampOpacity),
  );
}

function swatch(document: Document, keys: readonly LegendKey[]): Element {
  const marks = keys.map(({ shape, color, dash, opacity }) => {
    if (shape === "area") return Plot.frame({ fill: color, fillOpacity: opacity, inset: 1 });
    if (shape === "line")
      return Plot.frame({ anchor: "top", dy: 6, stroke: color, strokeWidth: 2, strokeDasharray: dash });
    if (shape === "tick") return Plot.frame({ anchor: "right", dx: -6, stroke: color, strokeWidth: 2 });
    return Plot.dot([0], { x: null, y: null, frameAnchor: "middle", symbol: shape, r: 4, fill: color });
  });
  const width = keys.some(({ shape }) => shape === "line") ? 20 : 12;
  const drawn = Plot.plot({ document, className: "swatch", width, height: 12, margin: 0, marks });
  drawn.setAttribute("aria-hidden", "true");
  return drawn;
}

function rampKey(h: Build, { label, domain, stops }: Ramp, opacity: number): Element {
  const axis = fitAxis({ label, domain }, [0.5]);
  const ticks = horizontalTicks(axis, RAMP_WIDTH).map(({ value, label }) =>
    h("span", { style: `left: ${(axis.fraction(value) * 100).toFixed(1)}%` }, label),
  );
  const gradient = `background: linear-gradient(to right in oklab, ${stops.join(", ")}); opacity: ${opacity}`;
  return h(
    "span",
    { class: "legend-ramp" },
    h("span", {}, label),
    h(
      "span",
      { class: "ramp", style: `width: ${RAMP_WIDTH}px` },
      h("span", { class: "ramp-bar", style: gradient }),
      ...ticks,
    ),
  );
}
