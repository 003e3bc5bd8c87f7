// The ordered rows in the user's terms: where each stands, and what the columns were like between the changes.
import {
  type Axis,
  columnScales,
  type ColumnScales,
  type Design,
  formatTime,
  type Matrix,
  type RowOrigin,
  sliceRows,
  takeRows,
} from "nullbench/plugin";
import { rowsInOrder, type Segment, type Sequence } from "nullbench/unstable";

/** Its functions take a row's place in the order, from 0. */
export interface Timeline {
  readonly columns: readonly string[];
  /** The ordered rows, in the columns' own units. */
  readonly data: Matrix;
  readonly axis: Axis;
  readonly along: (place: number) => number;
  readonly origin: (place: number) => RowOrigin;
  /** `1899`, or without a series `line 30`. */
  readonly label: (place: number) => string;
  /** `year 1899 (line 30)`, or without a series `line 30`. */
  readonly inWords: (place: number) => string;
  readonly detail: (place: number) => { position: number; line: number; at?: number | string };
}

export function timelineOf(input: Sequence, design: Design): Timeline {
  const { times, placeWord, columns } = input;
  const order = rowsInOrder(design);
  const origin = (place: number) => input.origin(order[place]);
  const line = (place: number) => `${placeWord} ${origin(place).line}`;
  const along = (place: number) => (times ? times.values[order[place]] : origin(place).line);
  const time = (place: number) => (times?.dated ? formatTime(along(place)) : String(along(place)));
  return {
    columns,
    data: takeRows(input.pooled, order),
    axis: times
      ? { label: times.column, ...(times.dated && { scale: "time" }) }
      : { label: placeWord === "line" ? "Line of the file" : "Row of the file" },
    along,
    origin,
    label: times ? time : line,
    inWords: times ? (place) => `${times.dated ? "" : `${times.column} `}${time(place)} (${line(place)})` : line,
    detail: (place) => ({
      position: place + 1,
      line: origin(place).line,
      at: times && (times.dated ? time(place).replace(" ", "T") : along(place)),
    }),
  };
}

export interface Described extends Segment, ColumnScales {}

export function segmentsBetween({ data }: Timeline, places: readonly number[]): Described[] {
  return [0, ...places].map((start, index) => {
    const end = places[index] ?? data.rows;
    return { start, end, ...columnScales(sliceRows(data, start, end)) };
  });
}

/**
 * For each change: each column's move of the mean, in standard deviations of the two segments taken as one. Unlike the
 * spread within them, that is never 0 for a column that moved.
 */
export function shiftsOf({ data }: Timeline, segments: readonly Described[]): Float64Array[] {
  return segments.slice(1).map((after, index) => {
    const before = segments[index];
    const { deviations } = columnScales(sliceRows(data, before.start, after.end));
    return deviations.map((spread, column) => (spread > 0 ? (after.means[column] - before.means[column]) / spread : 0));
  });
}
