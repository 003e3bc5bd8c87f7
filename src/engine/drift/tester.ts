// Runs a built-in test on two lists of values, as a plain run on two files would.
import type { Context, DriftUse, Outcome, Test } from "../../contract/define.js";
import type { Roles } from "../../input/types.js";
import { Refusal } from "../../refusal.js";
import type { Column, Table } from "../../table/table.js";
import { resolveOptionsUnder } from "../run/design-request.js";
import { contextFor, prepare } from "../run/prepare.js";
import { runInRounds } from "../run/rounds.js";

const EXCEEDANCES = 10;

export interface Tested {
  readonly test: string;
  readonly pValue: number;
  readonly outcome: Outcome;
}

/** Each side's columns, by name. */
export type Sides = readonly Readonly<Record<string, Float64Array>>[];

/** It gives nothing where the test refuses, as it does for a constant column or a lone row. */
export type Tester = (use: DriftUse, sides: Sides, roles?: Roles) => Tested | undefined;

function tableOf(columns: Sides[number], side: number): Table {
  const typed = Object.entries(columns).map(([name, values]): Column => ({ name, type: "number", missing: 0, values }));
  return {
    kind: "table",
    name: `side ${side + 1}`,
    sha256: "",
    rows: typed[0].values!.length,
    columns: typed,
    warnings: [],
  };
}

/** A test that resamples goes on until its p-value can reach `smallest`. */
export function testerOf(tests: readonly Test[], lent: Omit<Context, "warn">, smallest: number): Tester {
  const [warn, stops] = [
    () => {},
    { resamples: "auto", exceedances: EXCEEDANCES, maxResamples: Math.min(1e6, Math.ceil(1 / smallest)) },
  ];
  let runs = 0;
  return (use, sides, own = {}) => {
    const test = tests.find(({ checksDrift }) => checksDrift === use)!;
    const roles = { columns: Object.keys(sides[0]), ...own };
    const options = resolveOptionsUnder(test, roles, test.options.resamples?.stops ? stops : {}, warn);
    const random = lent.random.fork(runs++);
    try {
      const input = prepare(
        test,
        { tables: sides.map(tableOf), sideTables: {}, roles, options, alpha: lent.alpha },
        warn,
      );
      const outcome = runInRounds(test, input, options, contextFor(input, { options }, { ...lent, random, warn }));
      return { test: test.id, pValue: outcome.pValue!, outcome };
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  };
}
