import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { nullbench } from "../../kit/command-line.js";
import { columnsOf, normalRows, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { average, plainClassifier, plainSigmoid, total } from "../../kit/plain-learning.js";
import { holdsFor, twoGroups, twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const LOGISTIC = { classifier: "logistic", shuffle: false };
const CLOSE = { relative: 1e-5, absolute: 1e-6 };

/** Rows in their order of arrival, each in a random group. */
const streamOf = (random, count, shift) =>
  Array.from({ length: count }, () => {
    const label = Number(random.uniform() < 0.4);
    return { label, row: normalRows(random, 1, 2, shift * label)[0] };
  });

function runStream(stream, options, { roles, ...settings } = {}) {
  const table = tableFrom({
    group: stream.map(({ label }) => `g${label}`),
    study: stream.map(({ study = "only" }) => study),
    ...columnsOf(stream.map(({ row }) => row)),
  });
  const allRoles = { group: "group", levels: ["g0", "g1"], columns: ["v0", "v1"], ...roles };
  return run("e-c2st", table, { roles: allRoles, options, diagnostics: false, ...settings });
}

function plainBets(stream, options) {
  const { batches = 2, mixing = 0, stopEarly } = options;
  const cut = (batch) => Math.floor((batch * stream.length) / batches);
  const [batchLogE, lambdas] = [[], []];
  let [lambda, firstCrossing] = [mixing === "adaptive" ? 0.5 : mixing, null];
  for (let batch = 2; batch <= batches && !(stopEarly && firstCrossing); batch++) {
    const [past, now] = [stream.slice(0, cut(batch - 1)), stream.slice(cut(batch - 1), cut(batch))];
    const random = seeded(1)
      .fork("study")
      .fork(0)
      .fork(batch - 1);
    const { logit } = plainClassifier(
      past.map(({ row }) => row),
      past.map(({ label }) => label),
      options,
      random,
    );
    const q = average(now.map(({ label }) => label));
    const ratios = now.map(({ row, label }) =>
      label ? plainSigmoid(logit(row)) / q : plainSigmoid(-logit(row)) / (1 - q),
    );
    const winnings = (held) => total(ratios.map((ratio) => Math.log(held + (1 - held) * ratio)));
    batchLogE.push(winnings(lambda));
    lambdas.push(lambda);
    if (Math.exp(total(batchLogE)) >= 20) firstCrossing ??= batch;
    if (mixing !== "adaptive") continue;
    let [low, high] = [0.01, 0.99];
    for (let step = 0; step < 60; step++) {
      const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      [low, high] = winnings(left) < winnings(right) ? [left, high] : [low, right];
    }
    lambda = low;
  }
  const eValue = Math.exp(total(batchLogE));
  const details = {
    pBound: Math.min(1, 1 / eValue),
    batchLogE,
    lambdas,
    batchesUsed: batchLogE.length + 1,
    firstCrossing,
  };
  return { statistic: total(batchLogE), eValue, reject: eValue >= 20, pValue: undefined, details };
}

describe("e-c2st", () => {
  const stream = streamOf(seeded(1), 123, 0.9);

  for (const options of [
    LOGISTIC,
    { ...LOGISTIC, batches: 5, mixing: 0.3, ridge: 5 },
    { ...LOGISTIC, batches: 7, mixing: "adaptive" },
    { ...LOGISTIC, batches: 7, mixing: "adaptive", stopEarly: true },
    { shuffle: false, batches: 3, hidden: [3], epochs: 5, patience: 2, batchSize: 16, learningRate: 0.05 },
  ]) {
    it(`agrees with a plain version on ${JSON.stringify(options)}`, async () =>
      assertClose(await runStream(stream, options), plainBets(stream, options), CLOSE));
  }

  it("shuffles the pooled rows", async () => {
    const shuffled = seeded(1)
      .fork("shuffle")
      .fork(0)
      .shuffle(stream.toSorted((a, b) => a.label - b.label));
    assertClose(await runStream(stream, { classifier: "logistic" }), plainBets(shuffled, LOGISTIC), CLOSE);
  });

  it("spreads two files evenly over the sequence, X first on ties", async () => {
    const files = [normalRows(seeded(2), 45, 2), normalRows(seeded(3), 15, 2, 1)];
    const merged = files
      .flatMap((rows, label) => rows.map((row, i) => ({ label, row, key: (i + 0.5) / rows.length })))
      .sort((a, b) => a.key - b.key);
    const options = { ...LOGISTIC, batches: 6 };
    const result = await run(
      "e-c2st",
      files.map((rows) => tableFrom(columnsOf(rows))),
      { options },
    );
    assertClose(result, plainBets(merged, options), CLOSE);
  });

  it("multiplies or averages the e-values of studies", async () => {
    const mixed = stream.map((entry, i) => ({ ...entry, study: ["c", "a", "b"][i % 3] }));
    const studyLogE = ["c", "a", "b"].map(
      (name) =>
        plainBets(
          mixed.filter(({ study }) => study === name),
          LOGISTIC,
        ).statistic,
    );
    const expected = { product: total(studyLogE), mean: Math.log(average(studyLogE.map(Math.exp))) };
    for (const [combine, statistic] of Object.entries(expected)) {
      const result = await runStream(mixed, { ...LOGISTIC, combine }, { roles: { study: "study" }, diagnostics: true });
      assertClose(result, { statistic, details: { studyLogE } }, CLOSE);
      assert.deepEqual(Object.keys(result.details), ["pBound", "studyLogE"]);
      assert.equal(chartOf(result, /evidence/).lines.length, 3);
    }
  });

  it("wins nothing on a batch of one group", async () => {
    const oneSided = stream.map((entry, i) => (i < 61 ? entry : { ...entry, label: 1 }));
    const result = await runStream(oneSided, LOGISTIC, { diagnostics: true });
    assertClose(result, plainBets(oneSided, LOGISTIC), CLOSE);
    assert.ok(result.eValue <= 1);
    assert.deepEqual(
      result.warnings.filter((warning) => /left out/.test(warning)),
      [],
    );
  });

  it("caps the e-value but not its logarithm", async () => {
    const { eValue, statistic, details } = await runStream(streamOf(seeded(4), 3000, 20), LOGISTIC);
    assertClose([eValue, details.pBound], [1e300, 1e-300], { absolute: 0 });
    assert.ok(statistic > 900);
  });

  it("bets on a batch with a model and a λ that never saw it", async () => {
    const options = { shuffle: false, batches: 3, mixing: "adaptive" };
    const changed = stream.map((entry, i) => (i < 82 ? entry : { label: i % 2, row: [900 + i, -i] }));
    const [first, second] = await Promise.all(
      [stream, changed].map((rows) => runStream(rows, options, { diagnostics: true })),
    );
    assert.deepEqual(chartOf(second, /learned/), chartOf(first, /learned/));
    assert.deepEqual(second.details.lambdas, first.details.lambdas);
    assert.equal(second.details.batchLogE[0], first.details.batchLogE[0]);
    assert.notEqual(second.details.batchLogE[1], first.details.batchLogE[1]);
  });

  it("refuses what it cannot do", async () => {
    const study = { roles: { study: "study" } };
    await assertRefused(runStream(stream, { batches: 1 }), /batches cannot be "1"/);
    await assertRefused(runStream(stream, { mixing: 1 }), /mixing cannot be "1"/);
    await assertRefused(runStream(stream, { batches: 31 }), /123 rows cannot fill 31 batches.*30 or fewer/);
    await assertRefused(
      runStream(
        stream.toSorted((a, b) => a.label - b.label),
        LOGISTIC,
      ),
      /0 rows of "g1".*sorted by group needs shuffle=true/,
    );
    await assertRefused(runStream(stream, { stopEarly: true }, study), /stopEarly cannot be used with studies/);
    await assertRefused(runStream([...stream, { ...stream[0], study: "tiny" }], {}, study), /1 row of study "tiny"/);
  });

  it("warns of copied rows, and of combine without studies", async () => {
    assertWarns(await runStream([...stream, ...stream], LOGISTIC), /duplicates of 123 test rows/);
    assertWarns(await runStream(stream, { ...LOGISTIC, combine: "mean" }), /combine has no effect/);
  });

  it("explains its e-value as one in the text and in the report", async () => {
    const folder = mkdtempSync(join(tmpdir(), "nullbench-"));
    const report = join(folder, "report.html");
    const { stdout } = await nullbench([
      "run",
      "e-c2st",
      "examples/data/sessions.csv",
      "--group",
      "layout",
      "--report",
      report,
    ]);
    const html = readFileSync(report, "utf8");
    rmSync(folder, { recursive: true });
    assert.match(html.replace(/<[^>]*>/g, ""), /what a stake of 1 became.*Not a p-value: larger is stronger evidence/s);
    assert.match(stdout, /\(e-value = .*what a stake of 1 became/);
    assert.match(
      stdout,
      /^ {2}e-value +\S+ +Not a p-value: larger is stronger evidence, and 20 or more is significant/m,
    );
    assert.doesNotMatch(stdout, /\bp = |^ {2}p-value/m);
  });

  twoSampleProperties("e-c2st", {
    minRows: 40,
    options: { classifier: "logistic" },
    except: ["row order", "swapping"],
  });

  it("ignores which group is X", async () => {
    const swapped = await runStream(stream, LOGISTIC, { roles: { levels: ["g1", "g0"] } });
    assertClose(swapped.statistic, (await runStream(stream, LOGISTIC)).statistic, CLOSE);
  });

  it("stops early exactly where the full run first crosses", () =>
    holdsFor([twoGroups({ minRows: 60 })], async (groups) => {
      const options = { classifier: "logistic", batches: 5, mixing: "adaptive" };
      const { firstCrossing, batchLogE } = (await runGroups("e-c2st", groups, options)).details;
      const early = await runGroups("e-c2st", groups, { ...options, stopEarly: true });
      assert.equal(early.reject, firstCrossing !== null);
      assert.deepEqual(early.details.batchLogE, batchLogE.slice(0, (firstCrossing ?? 5) - 1));
    }));

  it("holds its level on skewed, rounded data in unequal groups, also when it may stop at any batch", async () => {
    const under = (options) => (random, seed) =>
      runGroups("e-c2st", [skewedRows(random, 80, 3), skewedRows(random, 40, 3)], options, { seed });
    await assertLevel(50, under({}), { conservative: true });
    await assertLevel(200, under({ classifier: "logistic", batches: 5, mixing: "adaptive", stopEarly: true }), {
      conservative: true,
    });
  });

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(10, 0.9, (random, seed) =>
      runGroups(
        "e-c2st",
        [0, 1].map((shift) => normalRows(random, 100, 3, shift)),
        {},
        { seed },
      ),
    ));
});
