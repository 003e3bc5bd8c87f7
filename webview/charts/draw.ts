import type { Diagnostic, RowTable } from "../../src/contract/diagnostics.js";
import type { Result } from "../../src/contract/result.js";
import { builderFor, fill } from "../elements.js";
import { drawBars } from "./bars.js";
import { drawHeatMap } from "./heat-map.js";
import { drawHistogram } from "./histogram.js";
import type { Canvas, Drawing } from "./layer.js";
import { drawLegend } from "./legend.js";
import { drawLines } from "./lines.js";
import { drawNetwork } from "./network.js";
import { paletteFor } from "./palette.js";
import { drawScatter } from "./scatter.js";

const NARROWEST = 220;
const TALLEST = 340;
// The first chart shares a laptop's screen with the verdict.
const TALLEST_LEADING = 240;
const TALLEST_SMALL = 130;

/** What charts are drawn from: a result, or a study. */
export type Charted = Pick<Result, "diagnostics" | "provenance">;

type Chart = Exclude<Diagnostic, RowTable>;

/** Draws every chart of a result view once, at a fixed width. */
export function drawCharts(view: Element, result: Charted, width: number): void {
  const draw = chartDrawer(result);
  for (const slot of view.querySelectorAll("[data-chart]")) draw(slot, width);
}

/** Draws every chart of a result view to fit its place, now and whenever that changes. Returns a function that stops it. */
export function keepChartsFitted(view: Element, result: Charted): () => void {
  const draw = chartDrawer(result);
  const widths = new Map<Element, number>();
  const slots = [...view.querySelectorAll("[data-chart]")];
  const refit = () => {
    for (const slot of slots) {
      const width = slot.clientWidth;
      if (width === 0 || width === widths.get(slot)) continue;
      widths.set(slot, width);
      draw(slot, Math.max(NARROWEST, width));
    }
  };
  // Until the resizing pauses, the old drawings are scaled: drawing thousands of points for each step would stutter.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const observer = new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(refit, 60);
  });
  refit();
  for (const slot of slots) observer.observe(slot);
  return () => {
    observer.disconnect();
    clearTimeout(timer);
  };
}

function chartDrawer(result: Charted): (slot: Element, width: number) => void {
  const palette = paletteFor(result);
  const { files } = result.provenance;
  const describeRow: Canvas["describeRow"] = ({ file, line }) =>
    files.length > 1 ? `${files[file].name}, line ${line}` : `Line ${line}`;
  return (slot, width) => {
    const document = slot.ownerDocument;
    const chart = result.diagnostics[Number(slot.getAttribute("data-chart"))] as Chart;
    const tallest = slot.matches(".small") ? TALLEST_SMALL : slot.closest(".leading") ? TALLEST_LEADING : TALLEST;
    try {
      const drawing = drawChart({ document, width, tallest, palette, describeRow }, chart);
      fill(slot, drawLegend(document, drawing), drawing.plot);
    } catch (error) {
      // One broken chart must not cost the reader the answer and the other charts.
      fill(
        slot,
        builderFor(document)("p", { class: "notice error" }, `This chart could not be drawn. ${String(error)}`),
      );
    }
  };
}

function drawChart(canvas: Canvas, chart: Chart): Drawing {
  switch (chart.kind) {
    case "histogram":
      return drawHistogram(canvas, chart);
    case "scatter":
      return drawScatter(canvas, chart);
    case "lines":
      return drawLines(canvas, chart);
    case "network":
      return drawNetwork(canvas, chart);
    case "bars":
      return drawBars(canvas, chart);
    case "heatmap":
      return drawHeatMap(canvas, chart);
  }
}
