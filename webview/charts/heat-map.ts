import * as Plot from "@observablehq/plot";
import type { HeatMap } from "../../src/contract/diagnostics.js";
import { formatNumber } from "../../src/wording.js";
import { fitRamp, INK, PAPER } from "./colors.js";
import { plotInFrame, TICK_ROOM, tipMark } from "./frame.js";
import type { Canvas, Drawing } from "./layer.js";
import { LINE_HEIGHT, shorten, widest } from "./text.js";

const LARGEST_CELL = { width: 120, height: 40 };
const TALLER_THAN_A_PLANE = 1.2;
const LONGEST_UPRIGHT_NAME = 110;

export function drawHeatMap(canvas: Canvas, chart: HeatMap): Drawing {
  const [columns, rows] = [chart.x.names.length, chart.y.names.length];
  const rowNames = chart.y.names.map((name) => shorten(name, canvas.width * 0.35));
  const left = Math.ceil(widest(rowNames)) + 10;
  const cellWidth = Math.min(LARGEST_CELL.width, (canvas.width - left - 4) / Math.max(1, columns));
  const cellHeight = Math.min(
    LARGEST_CELL.height,
    Math.max(cellWidth, LINE_HEIGHT),
    (TALLER_THAN_A_PLANE * canvas.tallest) / Math.max(1, rows),
  );
  const upright = widest(chart.x.names) > cellWidth - 4 && cellWidth < LONGEST_UPRIGHT_NAME;
  const columnNames = chart.x.names.map((name) => shorten(name, upright ? LONGEST_UPRIGHT_NAME : cellWidth - 4));

  // Cells are placed by their indices, since two rows or columns may have the same name.
  const cells = chart.values.flatMap((row, y) => row.flatMap((value, x) => (value === null ? [] : { x, y, value })));
  const ramp = fitRamp(
    chart.color,
    cells.map(({ value }) => value),
  );
  const numbers = cells.map(({ value }) => formatNumber(value, 3));
  const numbersFit = cellHeight >= LINE_HEIGHT + 4 && widest(numbers) <= cellWidth - 8;
  const marked = (chart.marked ?? []).map(([y, x]) => ({ x, y }));
  const at = { x: "x", y: "y" };
  const roomy = Math.min(cellWidth, cellHeight) >= 12;
  const names = { tickSize: 0, tickPadding: 6, label: null };
  const tips = cells.map(({ x, y, value }) => ({
    x,
    y,
    lines: () => [
      `${chart.y.label}: ${chart.y.names[y]}`,
      `${chart.x.label}: ${chart.x.names[x]}`,
      ramp.describe(value),
    ],
  }));

  const plot = plotInFrame(canvas, {
    title: chart.title,
    frame: {
      width: cellWidth * columns,
      height: cellHeight * rows,
      left,
      top: 0,
      bottom: upright ? Math.ceil(widest(columnNames)) + 10 : TICK_ROOM,
    },
    x: { label: chart.x.label, type: "band", domain: indices(columns), padding: 0, round: false },
    y: { label: chart.y.label, type: "band", domain: indices(rows), padding: 0, round: false },
    marks: [
      Plot.axisX({
        ...names,
        ticks: indices(columns, upright ? Math.ceil((LINE_HEIGHT - 2) / cellWidth) : 1),
        tickFormat: (x: number) => columnNames[x],
        tickRotate: upright ? -90 : 0,
      }),
      Plot.axisY({
        ...names,
        ticks: indices(rows, Math.ceil((LINE_HEIGHT - 2) / cellHeight)),
        tickFormat: (y: number) => rowNames[y],
      }),
      Plot.cell(cells, {
        ...at,
        fill: cells.map(({ value }) => ramp.color(value)),
        inset: roomy ? 0.5 : 0,
        shapeRendering: "crispEdges",
      }),
      // Two outlines, so that one of them contrasts with any cell.
      roomy ? Plot.cell(marked, { ...at, stroke: PAPER, strokeWidth: 1.5, inset: 3 }) : null,
      Plot.cell(marked, { ...at, stroke: INK, strokeWidth: roomy ? 2 : 1, inset: roomy ? 1.5 : 0 }),
      numbersFit
        ? Plot.text(cells, { ...at, text: numbers, fill: cells.map(({ value }) => ramp.textColor(value)) })
        : null,
      tipMark(canvas, tips),
    ],
  });
  return { plot, keys: [], ramp };
}

function indices(count: number, stride = 1): number[] {
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => i * stride);
}
