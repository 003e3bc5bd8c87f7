// The files that the editor tests work on. All are made here, and all are synthetic.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { commitAll } from "../kit/git.js";

export const MARKUP = "<img src=x onerror=alert(1)>";

const FAINT = 0.23;

const example = (name) => readFileSync(new URL(`../../examples/data/${name}`, import.meta.url));

/** Evenly spread over 0 to 1, with no pattern from one row to the next. */
const noise = (row, column) => Math.abs((Math.sin(row * 12.9898 + column * 78.233) * 43758.5453) % 1);
const cell = (row, column, shift = 0) => (noise(row, column) + shift).toFixed(4);
const lines = (header, rows, line) => [header, ...Array.from({ length: rows }, (_, row) => line(row)), ""].join("\n");
const arm = (row) => (row % 2 === 0 ? "control" : "treated");

/** The arms differ in height and in nothing else; the regions do not differ. */
export function trial(rows) {
  const region = (row) => ["north", "south", "east"][row % 3];
  return lines("arm,region,height,weight", rows, (row) =>
    [arm(row), region(row), cell(row, 1, row % 2), cell(row, 2)].join(),
  );
}

export function writeWorkspace(folder) {
  const genes = Array.from({ length: 3000 }, (_, gene) => gene);
  const files = {
    "trial.csv": trial(60),
    "changing.csv": trial(60),
    "weekly.csv": trial(60),
    "followed.csv": trial(60),
    "future.nullbench.json": '{ "format": 9 }',
    "tracked.nullbench.json": '{ "format": 9 }',
    ".vscode/settings.json": "{}",
    "drift.csv": lines("height", 40, (row) => cell(row, 1)),
    // The patients differ far more than their two visits do.
    "visits.csv": lines("patient,visit,grip", 20, (row) =>
      [101 + (row >> 1), row % 2 ? "after" : "before", cell(row, 1, 20 * noise(row >> 1, 2) + 1.2 * (row % 2))].join(),
    ),
    "units.csv": lines("arm,region,mass_g,length_mm", 60, (row) =>
      [
        arm(row),
        ["north", "south", "east"][row % 3],
        (4000 + 900 * noise(row, 1)).toFixed(1),
        cell(row, 2, (row % 2) / 2),
      ].join(),
    ),
    // Taken alone, "faint" differs between the arms. As one of nine columns it does not.
    "screened.csv": lines("arm,clear,faint,a,b,c,d,e,f,g", 60, (row) =>
      [
        arm(row),
        cell(row, 1, row % 2),
        cell(row, 2, FAINT * (row % 2)),
        ...[3, 4, 5, 6, 7, 8, 9].map((column) => cell(row, column)),
      ].join(),
    ),
    "western.csv": Buffer.from(
      lines("café,größe", 40, (row) => [row % 2 ? "crème" : "thé", cell(row, 1)].join()),
      "latin1",
    ),
    "long.csv": trial(12_000),
    "before.csv": lines("height,weight", 30, (row) => [cell(row, 1), cell(row, 2)].join()),
    "after.csv": lines("weight,height", 40, (row) => [cell(row, 3), cell(row, 4, 1)].join()),
    "typo.csv": lines("arm,height", 200, (row) => [arm(row), row === 148 ? "tall" : cell(row, 1, row % 2)].join()),
    "ragged.csv": lines("arm,height", 40, (row) => [arm(row), cell(row, 1), ...(row === 20 ? ["7", "8"] : [])].join()),
    "german.csv": lines("arm;height", 40, (row) => `${arm(row)};${row < 3 ? "-999" : cell(row, 1).replace(".", ",")}`),
    "markup.csv": lines(`arm,${MARKUP}`, 40, (row) =>
      [row % 2 ? "<b>bold</b>" : "plain", cell(row, 1, row % 2)].join(),
    ),
    "choices.csv": lines("chosen,other,arm", 40, (row) => [row % 2 ? "tea,coffee" : "coffee,tea", arm(row)].join()),
    "lists.csv": lines("answer,arm", 40, (row) => [row % 2 ? "tea>coffee>water" : "coffee>tea>water", arm(row)].join()),
    "survey.csv": lines("arm,tea,coffee,water", 40, (row) =>
      [arm(row), 1 + (row % 2), 2 - (row % 2), row % 3 ? 3 : ""].join(),
    ),
    ...Object.fromEntries(["tickets.csv", "messages.csv", "connectomes.csv"].map((name) => [name, example(name)])),
    ...Object.fromEntries(["gauge-errors.csv", "kiln.csv", "pressures.csv"].map((name) => [name, example(name)])),
    "genes.csv": example("expression.csv"),
    "gene-samples.csv": example("expression-samples.csv"),
    "million.csv.gz": gzipSync(
      lines("n,square", 1_000_000, (row) => `${row + 1},${(row + 1) ** 2}`),
      { level: 1 },
    ),
    "study.xlsx": readFileSync(new URL("../reference/formats/study.xlsx", import.meta.url)),
    "wide.csv": lines(["arm", ...genes.map((gene) => `gene${gene}`)].join(), 20, (row) =>
      [arm(row), ...genes.map((gene) => cell(row, gene, gene === 2999 ? 2 * (row % 2) : 0))].join(),
    ),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  commitAll(folder, "Before the drift");
  writeFileSync(
    join(folder, "drift.csv"),
    lines("height", 40, (row) => cell(row, 2, 1)),
  );
}
