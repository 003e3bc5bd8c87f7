// A screen of 20,000 columns with resamples=auto, and what curtailing saves.
import { calibrate, screen, tableFrom } from "nullbench";
import { Random } from "nullbench/plugin";
import { normalData, numpyMmd, report, timed } from "../harness.mjs";

const [ROWS, COLUMNS, SHIFTED] = [200, 20_000, 200];

const random = Random.fromSeed(1);
const columnOf = (column) =>
  new Float64Array(ROWS).map((_, row) => random.normal() + (column < SHIFTED && row >= ROWS / 2 ? 0.7 : 0));
const genes = tableFrom({
  group: Array.from({ length: ROWS }, (_, row) => (row < ROWS / 2 ? "a" : "b")),
  ...Object.fromEntries(Array.from({ length: COLUMNS }, (_, column) => [`g${column}`, columnOf(column)])),
});
const onOneThread = { roles: { group: "group" }, threads: 1 };

const unit = numpyMmd(normalData(4000, 20))?.seconds;
const { seconds, value } = await timed(
  () => screen("energy", genes, { ...onOneThread, each: "column", adjust: "bh", options: { resamples: "auto" } }),
  1,
);
const found = value.rows.flatMap(({ reject }, column) => (reject ? [column] : []));
const mistaken = found.filter((column) => column >= SHIFTED).length;
if (unit)
  report(
    "screen energy, 200 x 20,000",
    seconds / unit,
    "times as long as the NumPy MMD test",
    { atMost: 20 },
    `${seconds.toFixed(1)} s`,
  );
report(
  "its false discoveries",
  (100 * mistaken) / found.length,
  "%",
  {},
  `${mistaken} of ${found.length}, with ${SHIFTED} columns shifted`,
);

const { table } = normalData(600, 5, 0.1);
const calibrated = (diagnostics) => timed(() => calibrate("mmd", table, { ...onOneThread, diagnostics }), 2);
report(
  "calibrate mmd, 600 x 5, curtailed",
  (await calibrated(true)).seconds / (await calibrated(false)).seconds,
  "times as fast",
);
