import assert from "node:assert/strict";
import fc from "fast-check";
import { fitAxis, horizontalTicks } from "../../webview/charts/axis.js";
import { shorten, textWidth } from "../../webview/charts/text.js";
import { linearTicks, logTicks } from "../../webview/charts/ticks.js";
import { formatAgainst, formatAmong } from "../../webview/precision.js";

const labels = (ticks) => ticks.map(({ label }) => label);
const parse = (label) => Number(label.replaceAll(",", "").replace("−", "-"));

describe("ticks", () => {
  it("are round, with just the digits that they need", () => {
    assert.deepEqual(labels(linearTicks([-0.1, 0.35], 4)), ["−0.1", "0", "0.1", "0.2", "0.3"]);
    assert.deepEqual(labels(linearTicks([0, 3e-26], 3)), ["0", "1e-26", "2e-26", "3e-26"]);
    assert.deepEqual(labels(linearTicks([1.7e9, 1.7e9 + 1], 2)), [
      "1,700,000,000.0",
      "1,700,000,000.5",
      "1,700,000,001.0",
    ]);
    assert.deepEqual(labels(linearTicks([2007, 2009], 8, true)), ["2007", "2008", "2009"]);
  });

  it("are powers of ten on a long log axis, and finer on a short one", () => {
    assert.deepEqual(labels(logTicks([1e-26, 1], 3)), ["1e-18", "1e-9", "1"]);
    assert.deepEqual(labels(logTicks([0.1, 10], 6)), ["0.1", "0.2", "0.5", "1", "2", "5", "10"]);
  });

  it("always say their own value, and lie on the axis", () => {
    const exponent = fc.integer({ min: -200, max: 200 });
    const size = fc.double({ min: 1, max: 10, noNaN: true });
    const spread = fc.integer({ min: -16, max: 12 });
    fc.assert(
      fc.property(size, exponent, spread, fc.constantFrom("linear", "log"), (size, exponent, spread, scale) => {
        const low = size * 10 ** exponent;
        const axis = fitAxis({ label: "x", scale }, [low, low * (1 + 10 ** spread)]);
        const ticks = horizontalTicks(axis, 500);
        assert.ok(ticks.length > 0);
        for (const { value, label } of ticks) {
          assert.equal(parse(label), value);
          assert.ok(Math.abs(axis.fraction(value) - 0.5) < 0.55);
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe("numbers and names on show", () => {
  it("never round a p-value onto or across the level", () => {
    assert.equal(formatAgainst(0.0500004, 0.05), "0.0500004");
    assert.equal(formatAgainst(0.0499996, 0.05), "0.0499996");
    assert.equal(formatAgainst(0.05, 0.05), "0.05");
    assert.equal(formatAgainst(1.23456e-30, 0.05), "1.235e-30");
  });

  it("keep timestamps apart", () => {
    const times = [1700000000.25, 1700000000.5];
    assert.deepEqual(times.map(formatAmong(times)), ["1700000000.25", "1700000000.5"]);
  });

  it("keep both ends of a long name", () => {
    const short = shorten("concentration at the sampling station number 12", 120);
    assert.match(short, /^concen.*….*12$/);
    assert.ok(textWidth(short) <= 120);
  });
});
