// The shape of a chart, for those that come from outside: a plugin's, or a saved file's.
import * as z from "zod";
import type { Diagnostic } from "../diagnostics.js";

const text = z.string();
const numbers = z.array(z.number());
const interval = z.tuple([z.number(), z.number()]);
const index = z.int().min(0);

const row = z.looseObject({ file: index, line: z.int().min(1) });
const axis = z.looseObject({
  label: text,
  scale: z.enum(["linear", "log", "time"]).optional(),
  domain: interval.optional(),
  names: z.array(text).optional(),
});
const names = z.looseObject({ label: text, names: z.array(text) });
const color = z.looseObject({ label: text, scheme: z.enum(["diverging", "sequential"]), domain: interval.optional() });
const rules = z.array(z.looseObject({ axis: z.enum(["x", "y"]), value: z.number(), label: text })).optional();
const points = z.array(
  z.looseObject({
    x: z.number(),
    y: z.number(),
    group: text.optional(),
    value: z.number().optional(),
    label: text.optional(),
    marked: z.boolean().optional(),
    row: row.optional(),
  }),
);
const lines = z.array(
  z
    .looseObject({ name: text, x: numbers, y: numbers, style: z.enum(["reference", "faint", "dotted"]).optional() })
    .refine(({ x, y }) => x.length === y.length, "x and y must be equally long"),
);

const flag = z.boolean().optional();
const titled = { title: text, caption: text, descriptive: flag, picture: flag, ranksColumns: flag };
const plane = { ...titled, x: axis, y: axis, rules };

const histogram = z
  .looseObject({
    ...plane,
    kind: z.literal("histogram"),
    edges: numbers,
    series: z.array(z.looseObject({ name: text, heights: numbers })),
    lines: lines.optional(),
  })
  .refine(
    ({ edges, series }) => series.every(({ heights }) => heights.length === edges.length - 1),
    "there must be one more edge than heights",
  );

const scatter = z.looseObject({
  ...plane,
  kind: z.literal("scatter"),
  points,
  color: color.optional(),
  field: z.looseObject({ x: interval, y: interval, values: z.array(numbers) }).optional(),
  boxes: z
    .array(z.looseObject({ x: interval, y: interval, group: text.optional(), label: text.optional() }))
    .optional(),
  boxPlots: z
    .array(
      z.looseObject({
        x: z.number(),
        group: text,
        y: z.tuple([z.number(), z.number(), z.number(), z.number(), z.number()]),
      }),
    )
    .optional(),
  lines: lines.optional(),
});

const curves = z.looseObject({
  ...plane,
  kind: z.literal("lines"),
  lines,
  bands: z.array(z.looseObject({ name: text, x: numbers, low: numbers, high: numbers })).optional(),
  points: points.optional(),
  rug: z.array(z.looseObject({ x: z.number(), group: text, row: row.optional() })).optional(),
});

const network = z
  .looseObject({
    ...plane,
    kind: z.literal("network"),
    points,
    edges: z.array(z.looseObject({ from: index, to: index, group: text.optional() })),
    neutralEdges: text.optional(),
  })
  .refine(
    ({ points, edges }) => edges.every(({ from, to }) => Math.max(from, to) < points.length),
    "every edge must join two of the points",
  );

const bars = z.looseObject({
  ...titled,
  kind: z.literal("bars"),
  x: axis,
  y: z.looseObject({ label: text }),
  bars: z.array(
    z.looseObject({
      label: text,
      value: z.number(),
      group: text.optional(),
      interval: z.tuple([z.number().nullable(), z.number().nullable()]).optional(),
    }),
  ),
  rules,
});

const heatMap = z
  .looseObject({
    ...titled,
    kind: z.literal("heatmap"),
    x: names,
    y: names,
    values: z.array(z.array(z.number().nullable())),
    color,
    marked: z.array(z.tuple([index, index])).optional(),
  })
  .refine(
    ({ x, y, values }) => values.length === y.names.length && values.every(({ length }) => length === x.names.length),
    "values must have a row for each name of y, and a column for each name of x",
  );

const table = z.looseObject({
  ...titled,
  kind: z.literal("table"),
  excerptOf: z.looseObject({ name: text, rows: z.array(index), scores: numbers }).optional(),
  columns: z.array(text),
  rows: z.array(z.looseObject({ cells: z.array(z.union([text, z.number(), z.null()])), row: row.optional() })),
});

export const diagnosticSchema = z.discriminatedUnion("kind", [
  histogram,
  scatter,
  curves,
  network,
  bars,
  heatMap,
  table,
]) satisfies z.ZodType<Diagnostic>;
