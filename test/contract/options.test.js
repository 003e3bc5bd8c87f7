import assert from "node:assert/strict";
import fc from "fast-check";
import { joinList, splitList } from "../../src/lists.js";
import { options } from "../../src/contract/options.js";
import { recordedOptions, resolveOptions } from "../../src/contract/resolve-options.js";

const test = {
  id: "demo",
  options: {
    on: options.boolean({ default: false }),
    kernel: options.choice(["gaussian", "linear"], { default: "gaussian" }),
    kernels: options.choices(["a", "b", "c"], { default: ["a"] }),
    share: options.number({ default: "auto", words: ["auto"], above: 0, max: 1, when: { kernel: ["gaussian"] } }),
    count: options.integer({ default: 3, min: 2 }),
    widths: options.numbers({ default: "median", words: ["median"], above: 0, most: 2 }),
    names: options.texts({ default: [] }),
  },
};
const resolve = (given, warn = assert.fail) => resolveOptions(test, given, warn);

describe("options that must, or must not, be given", () => {
  const strict = {
    id: "demo",
    options: {
      law: options.requiredChoice(["normal", "t"], ""),
      df: options.number({ default: 5, when: { law: ["t"] }, strict: true }),
    },
  };
  const resolveStrict = (given) => resolveOptions(strict, given, assert.fail);

  it("refuses a run without a required one, and lists its values", () =>
    assert.throws(() => resolveStrict({}), { name: "Refusal", message: /needs the option law.*normal or t/ }));

  it("refuses a strict one out of place, even at its default", () =>
    assert.throws(() => resolveStrict({ law: "normal", df: 5 }), { message: /df can be given only when law is t/ }));

  it("records what can be given again", () => {
    assert.deepEqual(recordedOptions(strict.options, resolveStrict({ law: "normal" })), { law: "normal" });
    assert.deepEqual(recordedOptions(strict.options, resolveStrict({ law: "t" })), { law: "t", df: 5 });
  });
});

describe("options", () => {
  it("take values, or the same as text", () => {
    const values = {
      on: true,
      kernel: "gaussian",
      kernels: ["c", "a"],
      share: 0.5,
      count: 1000,
      widths: [1, 2.5],
      names: ["x,y", "z"],
    };
    const texts = {
      on: "True",
      kernel: " Gaussian",
      kernels: "c, a",
      share: ".5",
      count: "1e3",
      widths: "1,2.5",
      names: '"x,y",z',
    };
    assert.deepEqual([resolve(values), resolve(texts)], [values, values]);
    assert.deepEqual(resolve({ widths: 3 }).widths, [3]);
    assert.deepEqual(resolve(resolve({})), resolve({}));
  });

  it("refuse what they do not take, and say what they do", () => {
    const wrong = {
      on: ["maybe", null],
      kernel: ["", 1],
      kernels: ["a,a", "", "a,d"],
      share: [0, 1.1, "0,5", "0x1", NaN, "", {}],
      count: [2.5, 1, Infinity],
      widths: ["1,2,3", "1,median", -1],
    };
    for (const [name, values] of Object.entries(wrong)) {
      for (const value of values)
        assert.throws(() => resolve({ [name]: value }), {
          name: "Refusal",
          message: new RegExp(`${name} cannot be .* It takes`),
        });
    }
    assert.throws(() => resolve({ share: 2 }), {
      message: 'The option share cannot be "2". It takes a number above 0 and at most 1, or auto.',
    });
    assert.throws(() => resolve({ constructor: 1 }), { message: /no option "constructor"/ });
  });

  it("warn when one is set to no effect", () => {
    const warnings = [];
    resolve({ kernel: "linear", share: 0.5 }, (warning) => warnings.push(warning));
    assert.deepEqual(warnings, ["The option share has no effect here: it matters only when kernel is gaussian."]);
  });
});

describe("lists", () => {
  it("read back whatever was written", () => {
    const item = fc.string({ unit: fc.constantFrom("a", ",", '"', " ", "é"), minLength: 1 });
    fc.assert(
      fc.property(fc.array(item), (items) => assert.deepEqual(splitList(joinList(items)), items)),
      { seed: 1, numRuns: 500 },
    );
  });
});
