import { Adam } from "../../src/numerics/adam.js";
import { assertClose } from "../kit/assertions.js";

describe("Adam", () => {
  it("first moves each parameter by the learning rate, whatever the size of its gradient", () => {
    const adam = new Adam(Float64Array.of(1, 1, 1), 0.1);
    adam.ascend(Float64Array.of(1e6, -0.5, 0));
    assertClose(adam.parameters, [1.1, 0.9, 1], { relative: 1e-7 });
  });

  it("weighs a second gradient against the first", () => {
    const adam = new Adam(Float64Array.of(0), 1);
    for (const slope of [1, -3]) adam.descend(Float64Array.of(slope));
    const second = (0.9 * 1 - 3) / 1.9 / Math.sqrt((0.999 * 1 + 9) / 1.999);
    assertClose(adam.parameters, [-1 - second], { relative: 1e-7 });
  });

  it("finds the bottom of a badly scaled bowl", () => {
    const adam = new Adam(new Float64Array(2), 0.05);
    for (let step = 0; step < 600; step++) {
      const [a, b] = adam.parameters;
      adam.descend(Float64Array.of(1e4 * (a - 2), 1e-3 * (b + 1)));
    }
    assertClose(adam.parameters, [2, -1], { relative: 1e-6 });
  });
});
