import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readTable, suggest } from "nullbench";
import { offerSteps } from "../../src/engine/advice/step-offers.ts";
import { stepsOf, typedSteps } from "../../src/panel/steps.ts";
import { nullbench } from "../kit/command-line.js";

const example = (name) => ({ name, text: readFileSync(`examples/data/${name}`, "utf8") });
const lines = (name, text) => ({ name, text: text.replaceAll(" ", "\n") });
const offersFor = async (source, ...neighbours) =>
  (await offerSteps([await readTable(source)], neighbours)).map(({ steps, roles }) => ({ ...steps, ...roles }));

describe("the steps on offer", () => {
  it("stack before and after as pairs, and columns of unequal length as independent groups", async () => {
    assert.deepEqual(await offersFor(example("pressures.csv")), [{ stack: ["before", "after"], subject: "row" }]);
    assert.deepEqual(await offersFor(lines("w.csv", "tap,well 2.1,3.5 4.2,2.2 3.3,5.1 1.9, 2.8,")), [
      { stack: ["tap", "well"] },
    ]);
  });

  it("stack no table that is long already, and cut matches in time", async () => {
    const visits = Array.from(
      { length: 30 },
      (_, row) => `${300 + (row % 6)},${Math.floor(row / 6)},${300 + 3 * Math.sin(row)}`,
    );
    assert.deepEqual(await offersFor(lines("v.csv", `subject,day,reaction ${visits.join(" ")}`)), []);
    const matches = Array.from(
      { length: 40 },
      (_, row) => `2024-03-${10 + (row % 20)},t${row % 5},t${(row + 1 + (row % 3)) % 5},${row % 4},${row % 3}`,
    );
    const season = lines("m.csv", `date,home,away,home_goals,away_goals ${matches.join(" ")}`);
    assert.deepEqual(await offersFor(season), [{ cut: { date: ["median"] }, group: "date" }]);
    await assert.rejects(suggest(await readTable(season)), /No analysis is ready/);
  });

  it("join the sheet whose keys match, after transposing if the samples are columns", async () => {
    const others = [example("bearings.csv"), lines("broken.csv", 'a,b "x'), example("expression-samples.csv")];
    assert.deepEqual(await offersFor(example("expression.csv"), ...others), [
      { transpose: true, join: "expression-samples.csv", on: "sample=sample" },
    ]);
    const readings = lines("r.csv", "x,mouse 1.5,m1 2.5,m2 0.5,m3 9.5,m4 3.5,m5");
    assert.deepEqual(await offersFor(readings, lines("s.csv", "id,diet m5,a m4,b m3,a m2,b m1,a")), [
      { join: "s.csv", on: "mouse=id" },
    ]);
  });

  it("transpose a table whose groups are in a row", async () => {
    const table = lines(
      "m.csv",
      "name,s1,s2,s3,s4 tissue,leaf,leaf,root,root a,1.5,2,3,4 b,2,1.5,4,4 c,9,8,7.5,1 d,1,1,2,2",
    );
    assert.deepEqual(await offersFor(table), [{ transpose: true }]);
  });

  it("are none for a tidy table, or for columns of different quantities", async () => {
    assert.deepEqual(await offersFor(example("bearings.csv"), example("expression-samples.csv")), []);
    assert.deepEqual(await offersFor(lines("h.csv", "height,weight 1.71,68 1.85,90 1.62,55 1.78,81 1.69,62")), []);
  });

  it("lead the list of suggest, with commands that run", async () => {
    for (const [file, verdict] of [
      ["pressures.csv", /paired: 24 subjects/],
      ["expression.csv", /"control" and "stressed"/],
    ]) {
      const [{ args }] = JSON.parse((await nullbench(["suggest", `examples/data/${file}`, "--json"])).stdout);
      assert.match((await nullbench(args)).stdout, verdict);
    }
  });

  it("come back from the form as they went in", () => {
    const steps = {
      transpose: true,
      on: "a=b",
      stack: ["x, y", "z"],
      derive: { d: "x - z", e: "d^2" },
      conditions: ["age>=30", "site!=a;b"],
      cut: { age: ["30", "60"] },
      exclude: ["*_blank"],
      transform: "clr",
      whole: ["t*"],
    };
    assert.deepEqual(stepsOf(typedSteps(steps), true), steps);
  });
});
