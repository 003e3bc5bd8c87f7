import type { Diagnostic } from "../../src/contract/diagnostics.js";
import type { Result } from "../../src/contract/result.js";
import { NEUTRAL } from "./colors.js";

const COLORS = 8;
// Seven symbols against eight colours: no pair comes back before the 57th name.
const SYMBOLS = ["circle", "triangle", "square", "diamond", "cross", "star", "wye"] as const;
const DASHES = [undefined, "7 3", "2 3"];
// Up to this many groups keep their colours to themselves, so that no other line is mistaken for one of them.
const MOST_RESERVED = 4;

export type SymbolName = (typeof SYMBOLS)[number];

export interface Look {
  readonly color: string;
  readonly symbol: SymbolName;
  /** Tells lines apart once the colours have run out. */
  readonly dash?: string;
}

/** The look of each group and series. It is the same in every chart of a result. */
export type Palette = (name: string | undefined) => Look;

export function paletteFor({ diagnostics, provenance }: Pick<Result, "diagnostics" | "provenance">): Palette {
  const files = provenance.files.filter(({ table }) => table === undefined).map(({ name }) => name);
  const groups = provenance.roles.levels ?? (files.length > 1 ? files : []);
  const slots = new Map(groups.map((name, slot) => [name, slot]));
  const reserved = groups.length <= MOST_RESERVED ? groups : [];
  const charts = diagnostics.map((diagnostic) => new Set(colouredNames(diagnostic)));

  for (const name of charts.flatMap((names) => [...names])) {
    if (slots.has(name)) continue;
    const neighbours = charts.filter((names) => names.has(name)).flatMap((names) => [...names]);
    const taken = new Set([...reserved, ...neighbours].map((other) => slots.get(other)));
    let slot = 0;
    while (taken.has(slot)) slot++;
    slots.set(name, slot);
  }

  return (name) => {
    const slot = name === undefined ? undefined : slots.get(name);
    if (slot === undefined) return { color: NEUTRAL, symbol: "circle" };
    return {
      color: `var(--series-${slot % COLORS})`,
      symbol: SYMBOLS[slot % SYMBOLS.length],
      dash: DASHES[Math.floor(slot / COLORS) % DASHES.length],
    };
  };
}

/** The names that a chart must tell apart by colour. A lone histogram, or a band without a line, stays neutral. */
function colouredNames(chart: Diagnostic): string[] {
  const grouped = [
    ...(("points" in chart && chart.points) || []),
    ...(chart.kind === "network" ? chart.edges : []),
    ...(("boxes" in chart && chart.boxes) || []),
    ...(("rug" in chart && chart.rug) || []),
    ...(("bars" in chart && chart.bars) || []),
  ];
  const series = chart.kind === "histogram" && chart.series.length > 1 ? chart.series : [];
  const bands = chart.kind === "lines" && chart.bands && chart.bands.length > 1 ? chart.bands : [];
  const lines = ("lines" in chart && chart.lines) || [];
  const neutral = new Set(lines.filter(({ style }) => style === "reference" || style === "faint"));
  return [
    ...grouped.flatMap(({ group }) => group ?? []),
    ...[...series, ...lines.filter((line) => !neutral.has(line)), ...bands].map(({ name }) => name),
  ];
}
