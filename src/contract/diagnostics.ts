// Diagnostics are data, never markup: one renderer draws them in the panel and in the report. Every number is finite.
import type { RowOrigin } from "../input/types.js";

interface Titled {
  readonly title: string;
  /** How to read it, in a sentence or two, for someone who never saw the paper. */
  readonly caption: string;
  /** It describes the data, whatever the test. The panel shows it apart, as description and not as evidence. */
  readonly descriptive?: boolean;
  /** It is the picture of the data themselves, which is shown first. If a test marks none, the engine draws one. */
  readonly picture?: boolean;
  /** It ranks the columns by the method's own measure. Beside the engine's ranking of them, it is folded away. */
  readonly ranksColumns?: boolean;
}

/** One axis of a chart. */
export interface Axis {
  readonly label: string;
  /** Default: linear. With `log`, every value must be positive. With `time`, values are seconds since 1970. */
  readonly scale?: "linear" | "log" | "time";
  /** Default: the range of the data. */
  readonly domain?: readonly [number, number];
  /** For categories, such as groups: the names that stand at 0, 1, 2 and so on, in place of numbers. */
  readonly names?: readonly string[];
}

/** How values become colours. A `diverging` scale is centred at 0. */
export interface ColorScale {
  readonly label: string;
  readonly scheme: "diverging" | "sequential";
  readonly domain?: readonly [number, number];
}

/** A labelled straight line across the chart, at a value of one axis. */
export interface Rule {
  readonly axis: "x" | "y";
  readonly value: number;
  readonly label: string;
}

/** One mark on a chart. */
export interface Point {
  readonly x: number;
  readonly y: number;
  /** Sets the point's symbol, and its colour unless it has a `value`. */
  readonly group?: string;
  /** Coloured by the chart's `color` scale. */
  readonly value?: number;
  /** Shown in the tooltip. */
  readonly label?: string;
  /** Drawn larger and outlined, with its `label` beside it. */
  readonly marked?: boolean;
  readonly row?: RowOrigin;
}

/** A curve through the points (`x[i]`, `y[i]`). */
export interface Line {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** `reference` is dashed and neutral; `faint` is thin, neutral and left out of the legend; `dotted` shows each vertex. */
  readonly style?: "reference" | "faint" | "dotted";
}

/** A shaded range. It takes the colour of the line that has the same name, if there is one. */
export interface Band {
  readonly name: string;
  readonly x: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Values on an even grid, drawn under a scatter with the chart's `color` scale. */
export interface Field {
  /** The outer edges of the grid. */
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  /** `values[i][j]` is the cell i-th from the bottom and j-th from the left. */
  readonly values: readonly (readonly number[])[];
}

/** A rectangle, drawn under a scatter's points. */
export interface Box {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  /** Sets its colour. Without one it is neutral. */
  readonly group?: string;
  /** Written in it, where there is room. */
  readonly label?: string;
}

/** A box plot, drawn under a scatter's points. */
export interface BoxPlot {
  readonly x: number;
  readonly group: string;
  /** The lower whisker's end, the first quartile, the median, the third quartile and the upper whisker's end. */
  readonly y: readonly [number, number, number, number, number];
}

interface Plane extends Titled {
  readonly x: Axis;
  readonly y: Axis;
  readonly rules?: readonly Rule[];
}

/** The heights of bins, for one series or several. */
export interface Histogram extends Plane {
  readonly kind: "histogram";
  /** The bins' edges, one more than the heights of each series. */
  readonly edges: readonly number[];
  /** Several series overlap. */
  readonly series: readonly { readonly name: string; readonly heights: readonly number[] }[];
  readonly lines?: readonly Line[];
}

/** A chart of points, perhaps over a field of colour. */
export interface Scatter extends Plane {
  readonly kind: "scatter";
  readonly points: readonly Point[];
  /** Needed when points have a `value`, or there is a `field`. */
  readonly color?: ColorScale;
  readonly field?: Field;
  readonly boxes?: readonly Box[];
  readonly boxPlots?: readonly BoxPlot[];
  readonly lines?: readonly Line[];
}

/** A chart of curves. */
export interface Lines extends Plane {
  readonly kind: "lines";
  readonly lines: readonly Line[];
  readonly bands?: readonly Band[];
  readonly points?: readonly Point[];
  /** Ticks along the horizontal axis, in one strip for each group. */
  readonly rug?: readonly { readonly x: number; readonly group: string; readonly row?: RowOrigin }[];
}

/** Points joined by edges. The test places the points; a few hundred of each stay readable. */
export interface Network extends Plane {
  readonly kind: "network";
  readonly points: readonly Point[];
  /** Between indices of `points`. An edge with a `group` takes its colour; the others are neutral. */
  readonly edges: readonly { readonly from: number; readonly to: number; readonly group?: string }[];
  /** What the legend calls the neutral edges. */
  readonly neutralEdges?: string;
}

/** Horizontal bars, from the top down in the order given. */
export interface Bars extends Titled {
  readonly kind: "bars";
  readonly x: Axis;
  readonly y: { readonly label: string };
  readonly bars: readonly {
    readonly label: string;
    readonly value: number;
    readonly group?: string;
    /** If any bar has one, the chart shows points with their intervals in place of bars. An open end is null. */
    readonly interval?: readonly [number | null, number | null];
  }[];
  readonly rules?: readonly Rule[];
}

/** A grid of coloured cells, with named rows and columns. */
export interface HeatMap extends Titled {
  readonly kind: "heatmap";
  readonly x: { readonly label: string; readonly names: readonly string[] };
  readonly y: { readonly label: string; readonly names: readonly string[] };
  /** `values[i][j]` belongs to `y.names[i]` and `x.names[j]`; `null` leaves the cell empty. */
  readonly values: readonly (readonly (number | null)[])[];
  readonly color: ColorScale;
  /** The cells to outline, as `[i, j]`. The caption says why. */
  readonly marked?: readonly (readonly [number, number])[];
}

/** A table, whose rows may stand for rows of the data. */
export interface RowTable extends Titled {
  readonly kind: "table";
  /** If the table lists the extremes of a score: that score for every row that has it, which the user can export. */
  readonly excerptOf?: { readonly name: string; readonly rows: ArrayLike<number>; readonly scores: ArrayLike<number> };
  readonly columns: readonly string[];
  /** A row with an origin is shown with its line in the file. */
  readonly rows: readonly { readonly cells: readonly (string | number | null)[]; readonly row?: RowOrigin }[];
}

/** A chart or a table, as data. The host draws it, and shows every text as text. */
export type Diagnostic = Histogram | Scatter | Lines | Network | Bars | HeatMap | RowTable;
