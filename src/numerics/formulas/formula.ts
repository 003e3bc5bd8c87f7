// A formula as a list of steps, and its exact gradient by one pass backwards over them. No code is ever generated.
import { didYouMean, listed, listedInQuotes, quoted } from "../../wording.js";
import { FUNCTIONS, NEGATION, OPERATORS, VARIADIC } from "./operations.js";
import { FormulaError, type Name, parseSyntax, type Syntax } from "./syntax.js";

/** `inputs` are the places of earlier steps. */
type Step =
  | { readonly constant: number }
  | { readonly variable: number }
  | { readonly operation: string; readonly inputs: readonly number[] };

/** Plain data. The last step is the formula's value. */
export interface Formula {
  readonly steps: readonly Step[];
  /** The places of the variables that it names, in ascending order. */
  readonly used: readonly number[];
}

function stepForName({ name, index }: Name, variables: readonly string[]): Step {
  const variable = variables.findIndex((known) => known.normalize() === name.normalize());
  if (variable >= 0) return { variable };
  if (name === "pi") return { constant: Math.PI };
  if (FUNCTIONS.has(name)) throw new FormulaError(`${name} is a function. Put its argument in brackets.`, index);
  const offer = `${didYouMean(name, variables)} The columns are ${listedInQuotes(variables, "and", 20)}.`;
  throw new FormulaError(`There is no column ${quoted(name)}.${offer}`, index);
}

function checkCall({ name, index }: Name, count: number): void {
  if (!FUNCTIONS.has(name)) {
    const known = listed([...FUNCTIONS.keys()], "and", Infinity);
    throw new FormulaError(`There is no function ${quoted(name)}. There are ${known}. Write a product with *.`, index);
  }
  if (count > 1 && name !== VARIADIC) throw new FormulaError(`${name} takes one argument, not ${count}.`, index);
}

/** Throws a `FormulaError` if the text is no formula in these variables. */
export function parseFormula(text: string, variables: readonly string[]): Formula {
  const steps: Step[] = [];
  const append = (step: Step) => steps.push(step) - 1;

  function compile(node: Syntax): number {
    // A long sum leans to the left, thousands deep, so that side is walked without recursion.
    const spine = [];
    for (; node.type === "BinaryExpression"; node = node.left) spine.push(node);
    let place: number;
    if (node.type === "Literal") place = append({ constant: node.value });
    else if (node.type === "Name") place = append(stepForName(node, variables));
    else if (node.type === "UnaryExpression") {
      place = compile(node.argument);
      if (node.operator === "-") place = append({ operation: NEGATION, inputs: [place] });
    } else {
      checkCall(node.callee, node.arguments.length);
      place = append({ operation: node.callee.name, inputs: node.arguments.map(compile) });
    }
    for (const { operator, right } of spine.reverse())
      place = append({ operation: operator, inputs: [place, compile(right)] });
    return place;
  }

  compile(parseSyntax(text));
  const used = new Set(steps.flatMap((step) => ("variable" in step ? step.variable : [])));
  return { steps, used: [...used].sort((a, b) => a - b) };
}

/** Makes a function that returns the formula's value at `point`, and overwrites `gradient` with its gradient there. */
export function differentiate({ steps }: Formula): (point: Float64Array, gradient: Float64Array) => number {
  const values = Float64Array.from(steps, (step) => ("constant" in step ? step.constant : 0));
  const adjoints = new Float64Array(steps.length);
  const leaves = steps.flatMap((step, place) => ("variable" in step ? { place, variable: step.variable } : []));
  const nodes = steps.flatMap((step, place) => {
    if (!("operation" in step)) return [];
    const apply = OPERATORS.get(step.operation) ?? FUNCTIONS.get(step.operation)!;
    return { place, apply, inputs: step.inputs, slopes: new Float64Array(step.inputs.length + 1) };
  });
  const backwards = nodes.toReversed();
  const operands = new Float64Array(steps.length);

  return (point, gradient) => {
    for (const { place, variable } of leaves) values[place] = point[variable];
    for (const { place, apply, inputs, slopes } of nodes) {
      for (let i = 0; i < inputs.length; i++) operands[i] = values[inputs[i]];
      values[place] = apply(operands, slopes, inputs.length);
    }
    // Each step feeds exactly one other, so what reaches a part without variables, even NaN, goes no further.
    adjoints[steps.length - 1] = 1;
    for (const { place, inputs, slopes } of backwards)
      for (let i = 0; i < inputs.length; i++) adjoints[inputs[i]] = adjoints[place] * slopes[i];
    gradient.fill(0);
    for (const { place, variable } of leaves) gradient[variable] += adjoints[place];
    return values[steps.length - 1];
  };
}
