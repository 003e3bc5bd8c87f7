import assert from "node:assert/strict";
import fc from "fast-check";
import { differentiate, parseFormula } from "../../src/numerics/formulas/formula.js";
import { FormulaError } from "../../src/numerics/formulas/syntax.js";
import { assertClose } from "../kit/assertions.js";
import { plainGradient } from "../kit/plain-models.js";

const SEED = 20261221;
const COLUMNS = ["x", "y", "my col"];
const POINT = [0.7, -1.3, 2];

function evaluate(text, point = POINT, columns = COLUMNS) {
  const gradient = new Float64Array(point.length);
  return { value: differentiate(parseFormula(text, columns))(Float64Array.from(point), gradient), gradient };
}

/** A formula's text, and the same function in JavaScript. Each part is smooth everywhere. */
const { formulas } = fc.letrec((tie) => {
  const ofOne = (write, apply) => tie("formulas").map(([text, value]) => [write(text), (point) => apply(value(point))]);
  const ofTwo = (write, apply) =>
    fc
      .tuple(tie("formulas"), tie("formulas"))
      .map(([a, b]) => [write(a[0], b[0]), (point) => apply(a[1](point), b[1](point))]);
  return {
    formulas: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        ["x", ([x]) => x],
        ["y", ([, y]) => y],
        ["`my col`", ([, , z]) => z / 1],
        [".5", () => 0.5],
        ["pi", () => Math.PI],
      ),
      ofTwo(
        (a, b) => `(${a} + ${b})`,
        (a, b) => a + b,
      ),
      ofTwo(
        (a, b) => `(${a}-${b})`,
        (a, b) => a - b,
      ),
      ofTwo(
        (a, b) => `${a} * ${b}`,
        (a, b) => a * b,
      ),
      ofTwo(
        (a, b) => `${a} / (1 + (${b})^2)`,
        (a, b) => a / (1 + b ** 2),
      ),
      ofTwo(
        (a, b) => `(2 + sin(${a}))^cos(${b})`,
        (a, b) => (2 + Math.sin(a)) ** Math.cos(b),
      ),
      ofTwo(
        (a, b) => `logsumexp(${a}, ${b}, 1)`,
        (a, b) => Math.log(Math.exp(a) + Math.exp(b) + Math.E),
      ),
      ofOne(
        (a) => `-${a}`,
        (a) => -a,
      ),
      ofOne(
        (a) => `exp(tanh(${a}))`,
        (a) => Math.exp(Math.tanh(a)),
      ),
      ofOne(
        (a) => `log(cosh(${a}))`,
        (a) => Math.log(Math.cosh(a)),
      ),
      ofOne(
        (a) => `sqrt(log1p(abs(sin(${a}) - 2)))`,
        (a) => Math.sqrt(Math.log1p(2 - Math.sin(a))),
      ),
    ),
  };
});

describe("a formula", () => {
  it("follows the usual order of operations", () => {
    const expected = {
      "-x^2": -0.49,
      "2^3^2": 512,
      "x^-1": 1 / 0.7,
      "8/4/2": 1,
      "1-2-3": -4,
      "-2^-2*4": -1,
      "+1e-3 + 2.": 2.001,
    };
    for (const [text, value] of Object.entries(expected)) assertClose(evaluate(text).value, value, {}, text);
  });

  it("has the value and the gradient of the same function in JavaScript", () => {
    const agrees = ([text, value]) =>
      assertClose(
        evaluate(text),
        { value: value(POINT), gradient: plainGradient(value, POINT) },
        { relative: 1e-5, absolute: 1e-6 },
      );
    fc.assert(fc.property(formulas, agrees), { seed: SEED, numRuns: 500 });
  });

  it("differentiates at the awkward points", () => {
    assertClose(evaluate("y^3 + y^(1+1)").gradient[1], 3 * 1.69 - 2.6);
    assertClose(evaluate("abs(x) + x^2 + x^0", [0, 0, 0]).gradient, [0, 0, 0]);
    assertClose(evaluate("logsumexp(1000*x, 2000*x)"), { value: 1400, gradient: [2000, 0, 0] });
  });

  it("takes pi for a column, if one has that name", () => assert.equal(evaluate("pi", [3], ["pi"]).value, 3));

  it("gives the place of each mistake", () => {
    for (const [text, index, message] of [
      ["2x", 1, /operator must come/],
      ["x + ", 4, /number, a name/],
      ["(x + ) * 2", 5, /number, a name/],
      ["x * / y", 4, /number, a name/],
      ["x**2", 1, /power with \^/],
      ["1 + (x", 4, /never closed/],
      ["x)", 1, /never opened/],
      ["x + z", 4, /no column "z".*"my col"/],
      ["exp(x, y)", 0, /one argument/],
      ["exp()", 4, /number, a name/],
      ["0,5*x", 1, /decimal mark/],
      ["x + 1e999", 4, /too large/],
      ["exp + 1", 0, /is a function/],
    ])
      assert.throws(() => evaluate(text), { index, message }, text);
  });

  it("knows no name of JavaScript's", () => {
    for (const name of ["constructor", "__proto__", "this", "true", "null", "toString"]) {
      assert.throws(() => evaluate(name), /no column/);
      assert.throws(() => evaluate(`${name}(x)`), /no function/);
    }
    for (const text of ["x.y", "x[0]", "x ? 1 : 2", "x; y", "'x'", "x % 2"])
      assert.throws(() => evaluate(text), FormulaError);
  });

  it("may be long or deep, up to a limit", () => {
    assertClose(evaluate(Array(5000).fill("x").join("+")).gradient[0], 5000);
    assertClose(evaluate(`${"(".repeat(200)}x${")".repeat(200)}`).value, 0.7);
    assert.throws(() => evaluate("x+".repeat(5000) + "x"), /longer than 10,000/);
    for (const deep of [`${"(".repeat(201)}x${")".repeat(201)}`, `${"-".repeat(9000)}x`, `${"x^".repeat(4000)}x`])
      assert.throws(() => evaluate(deep), /nested more than 200/);
  });

  it("is read or refused with a place, whatever is typed", () => {
    const piece = fc.oneof(
      {
        weight: 12,
        arbitrary: fc.constantFrom(..."xy12.e+-*/^(), `", "exp(", "logsumexp(", "pi", "`my col`", "1e", "\n"),
      },
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    const isHandled = (pieces) => {
      const text = pieces.join("");
      try {
        return typeof evaluate(text).value === "number";
      } catch (error) {
        return error instanceof FormulaError && error.index >= 0 && error.index <= text.length;
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 9 }), isHandled), { seed: SEED, numRuns: 20_000 });
  });
});
