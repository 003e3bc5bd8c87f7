import {
  type Context,
  counted,
  formatCount,
  formatNumber,
  quoted,
  Refusal,
  remedied,
  warnWithRemedy,
} from "nullbench/plugin";
import type { ModelledSample } from "../../reference-model/resolve.js";
import { firstOutside } from "../../reference-model/support.js";
import type { Estimate } from "./estimate.js";
import { type Design, trainSizeOf } from "./locations.js";
import { type Method, MOST_LOCATIONS } from "./options.js";

export const FEWEST_ROWS = 10;
const ENOUGH_TEST_ROWS = 100;
const ENOUGH_SEEN_ROWS = 5;
const SUITED_SPREADS = [0.1, 10];
const MOST_EIGENVALUES = 8000;

export function checkRequest(rows: number, method: Method): void {
  const { locations, table, trainFraction } = method;
  if (locations === "given" && !table)
    throw new Refusal("locations=given needs a file with a row for each location. Pass --table locations=FILE.");
  if (locations === "random" && table)
    throw new Refusal(
      remedied("locations=random has no use for the table of locations.", "leave it out", {
        options: { locations: "given" },
      }),
    );
  // The test's cost cannot know the table's size.
  if (table && (table.rows > MOST_LOCATIONS || Math.min(rows, table.values.length) > MOST_EIGENVALUES))
    throw new Refusal(`The table's ${counted(table.rows, "location")} are too many. A few are enough: shorten it.`);
  const trainSize = trainSizeOf(rows, method);
  if (locations !== "optimized" || Math.min(trainSize, rows - trainSize) >= FEWEST_ROWS) return;
  throw new Refusal(
    remedied(
      `trainFraction=${trainFraction} leaves ${counted(trainSize, "row")} to tune the locations and ${formatCount(rows - trainSize)} ` +
        `to test, and each needs at least ${FEWEST_ROWS}.`,
      "change it",
      { options: { locations: "random" } },
      { test: "ksd" },
    ),
  );
}

export function requireSupportedTable({ recipe: { support }, data }: ModelledSample, { table }: Method): void {
  const at = support && table ? firstOutside(support, table) : -1;
  if (!table || at < 0) return;
  throw new Refusal(
    `Location ${Math.floor(at / table.columns) + 1} of the table has ${quoted(data.columns[at % table.columns])} at ` +
      `${table.values[at]}, which is not inside the model's support. Move it among the rows.`,
  );
}

export function warnOfUnits({ tuning, tested }: Design, { warn }: Context): void {
  if (!tuning) return;
  const spread = tuning.median / Math.sqrt(tested.points.columns);
  if (spread >= SUITED_SPREADS[0] && spread <= SUITED_SPREADS[1]) return;
  warnWithRemedy(
    warn,
    `The rows are about ${formatNumber(spread, 2)} apart in each column, and the tuning is made for about 1, so it may ` +
      "find poor locations.",
    { options: { standardize: true } },
  );
}

export function warnIfLimitIsRough({ tested }: Design, { seenRows }: Estimate, { warn }: Context): void {
  const exact = {
    words: "calibration=parametric-bootstrap does not rely on it, if rows can be drawn from the model",
    offers: [{ options: { calibration: "parametric-bootstrap" } }],
  };
  if (tested.points.rows < ENOUGH_TEST_ROWS)
    warnWithRemedy(
      warn,
      `With fewer than ${ENOUGH_TEST_ROWS} rows to test, the limit law is only a rough guide.`,
      exact,
    );
  const lonely = seenRows.filter((rows) => rows < ENOUGH_SEEN_ROWS).length;
  if (lonely === 0) return;
  warnWithRemedy(
    warn,
    `In effect, fewer than ${ENOUGH_SEEN_ROWS} rows lie near ${lonely} of the ${counted(seenRows.length, "location")}, ` +
      `so the limit law is only a rough guide.`,
    exact,
  );
}
