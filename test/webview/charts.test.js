import assert from "node:assert/strict";
import { paletteFor } from "../../webview/charts/palette.js";
import { charts, result } from "./gallery.js";
import { render, texts } from "./render.js";

const draw = (chart, width) => render({ diagnostics: [chart] }, width);
const marks = (view, kind) => [...view.querySelectorAll(`.plot [aria-label="${kind}"] > *`)];

function assertDrawn(view) {
  assert.deepEqual(texts(view, ".notice.error"), []);
  assert.doesNotMatch(view.querySelector(".plot").outerHTML, /NaN|undefined|Infinity|⚠/);
}

describe("charts", () => {
  for (const [name, chart] of Object.entries(charts).filter(([, { kind }]) => kind !== "table")) {
    it(`draws ${name}, wide and narrow, with both axes labelled`, () => {
      assertDrawn(draw(chart, 220));
      const view = draw(chart, 900);
      assertDrawn(view);
      const labels = texts(view, ".plot text").join("\n");
      assert.ok(labels.includes(chart.x.label) && labels.includes(chart.y.label));
    });
  }

  it("draws charts with no data, or with one value", () => {
    const { nullHistogram, field, witness, bars, smallMap, logarithmic } = charts;
    const degenerate = [
      { ...nullHistogram, edges: [], series: [] },
      { ...nullHistogram, edges: [2, 2], series: [{ name: "Permuted", heights: [9] }] },
      { ...nullHistogram, y: { label: "Count", scale: "log" } },
      { ...field, field: undefined, points: [] },
      { ...field, field: undefined, points: [{ x: 5, y: 5, value: 0 }] },
      { ...witness, lines: [], bands: [], rug: [], rules: [] },
      { ...logarithmic, lines: [{ name: "One", x: [1], y: [1] }], bands: [], points: [], rules: [] },
      { ...bars, bars: [] },
      {
        ...bars,
        x: { label: "p", scale: "log" },
        bars: [{ label: "a", value: 1e-30 }],
        rules: [{ axis: "y", value: 0.5, label: "Cut" }],
      },
      { ...smallMap, values: smallMap.values.map((row) => row.map(() => null)) },
    ];
    for (const chart of degenerate) assertDrawn(draw(chart));
  });

  it("gives each of two bars or cells with one name its own place", () => {
    const places = marks(draw(charts.bars), "bar").map((bar) => bar.getAttribute("y"));
    assert.equal(new Set(places).size, 4);
    const cells = draw(charts.smallMap).querySelector('[aria-label="cell"]').children;
    assert.equal(new Set([...cells].map((cell) => `${cell.getAttribute("x")} ${cell.getAttribute("y")}`)).size, 6);
  });

  it("puts the first row of a field at the bottom", () => {
    const field = { x: [0, 1], y: [0, 1], values: [[-1], [1]] };
    const [first, second] = marks(draw({ ...charts.field, points: [], field }), "rect");
    assert.ok(Number(first.getAttribute("y")) > Number(second.getAttribute("y")));
    assert.match(first.getAttribute("fill"), /--diverging-0\), var\(--diverging-1\) 0%/);
  });

  it("points to a rule that is too far out to draw, and gives its value", () => {
    const rules = [{ axis: "x", value: 0.5, label: "Observed" }];
    assert.ok(texts(draw({ ...charts.nullHistogram, rules }), ".plot text").includes("Observed: 0.5, off the scale →"));
    assert.ok(texts(draw(charts.nullHistogram), ".plot text").includes("Observed"));
  });

  it("labels every tick of a log axis", () => {
    assert.deepEqual(texts(draw(charts.logarithmic, 900), '[aria-label="x-axis tick label"] text'), [
      "0.02",
      "0.05",
      "0.1",
      "0.2",
      "0.5",
      "1",
      "2",
      "5",
      "10",
    ]);
  });

  it("leaves faint lines out of the legend", () => {
    assert.deepEqual(texts(draw(charts.witness), ".legend-key > span"), ["Witness", "control", "treated"]);
  });

  it("keeps a group's colour in every chart, and lends it to nothing else", () => {
    const palette = paletteFor(result);
    const colors = ["control", "treated", "gaussian", "laplace"].map((name) => palette(name).color);
    assert.deepEqual(
      colors,
      [0, 1, 2, 3].map((slot) => `var(--series-${slot})`),
    );
    const firstBar = marks(render({}).querySelector(".bars"), "bar")[0];
    assert.equal(firstBar.getAttribute("fill"), palette("treated").color);
  });

  it("loses only the chart that cannot be drawn", () => {
    const view = render({ diagnostics: [{ ...charts.bars, bars: null }, charts.witness] });
    assert.match(view.querySelector(".bars").textContent, /could not be drawn/);
    assert.equal(view.querySelectorAll(".plot").length, 1);
  });
});
