import type { Markish } from "@observablehq/plot";
import type { RowOrigin } from "../../src/input/types.js";
import type { Ramp } from "./colors.js";
import type { Palette, SymbolName } from "./palette.js";

/** What every chart is drawn with. */
export interface Canvas {
  readonly document: Document;
  /** In pixels. */
  readonly width: number;
  /** The most pixels that the area inside the axes should be high. */
  readonly tallest: number;
  readonly palette: Palette;
  /** Such as `line 8`, or `a.csv, line 8`. */
  describeRow(row: RowOrigin): string;
}

export interface LegendKey {
  readonly label: string;
  readonly color: string;
  readonly shape: SymbolName | "line" | "area" | "tick";
  readonly dash?: string;
  readonly opacity?: number;
}

/** A tooltip, at a place given in the data's units. */
export interface Tip {
  /** It belongs to a marked point, which hides what lies under it. */
  readonly marked?: boolean;
  readonly x: number;
  readonly y: number;
  readonly row?: RowOrigin;
  /** Made on demand, as there may be thousands. */
  lines(): readonly (string | undefined)[];
}

/** One part of a chart, such as its lines or its points. */
export interface Layer {
  readonly marks: readonly Markish[];
  readonly keys?: readonly LegendKey[];
  readonly tips?: readonly Tip[];
}

export interface Drawing {
  readonly plot: Element;
  readonly keys: readonly LegendKey[];
  readonly ramp?: Ramp;
  /** How opaque the ramp's colours are in the chart. */
  readonly rampOpacity?: number;
}
