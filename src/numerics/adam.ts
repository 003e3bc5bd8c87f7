// Adam (Kingma and Ba, 2015): gradient steps whose length adapts to each parameter.

const MEAN_DECAY = 0.9; // β1
const SQUARE_DECAY = 0.999; // β2
const FLOOR = 1e-8; // ε, added to the root

/** Moves `parameters` in place. Each step changes each of them by about `learningRate` at most. */
export class Adam {
  private readonly means: Float64Array;
  private readonly squares: Float64Array;
  private steps = 0;

  constructor(
    readonly parameters: Float64Array,
    private readonly learningRate: number,
  ) {
    this.means = new Float64Array(parameters.length);
    this.squares = new Float64Array(parameters.length);
  }

  /** One step down the gradient of a loss. */
  descend(gradient: Float64Array): void {
    this.step(gradient, -this.learningRate);
  }

  /** One step up the gradient of an objective. */
  ascend(gradient: Float64Array): void {
    this.step(gradient, this.learningRate);
  }

  private step(gradient: Float64Array, rate: number): void {
    const { parameters, means, squares } = this;
    this.steps++;
    // Both running means start at 0, and these undo that bias.
    const meanShare = 1 - MEAN_DECAY ** this.steps;
    const squareShare = 1 - SQUARE_DECAY ** this.steps;
    for (let i = 0; i < parameters.length; i++) {
      means[i] = MEAN_DECAY * means[i] + (1 - MEAN_DECAY) * gradient[i];
      squares[i] = SQUARE_DECAY * squares[i] + (1 - SQUARE_DECAY) * gradient[i] * gradient[i];
      parameters[i] += (rate * (means[i] / meanShare)) / (Math.sqrt(squares[i] / squareShare) + FLOOR);
    }
  }
}
