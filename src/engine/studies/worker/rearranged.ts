// Under a design, the null hypothesis is made true by one of its own arrangements.
import { arranger } from "../../../design/arrangements.js";
import { designOfRows } from "../../../design/build.js";
import type { StructuredDesign } from "../../../design/design.js";
import type { Draws } from "../../../design/draws.js";
import { shuffleWithin } from "../../../design/given-strata.js";
import { reorderedRows } from "../../../design/segments.js";
import { describeDesign } from "../../../design/summary.js";
import { type KnownData, variablesOf, withVariables } from "../../../input/kinds.js";
import { inOtherGroups, takeComparisons } from "../../../input/regroup.js";
import type { NullData } from "../../../input/types.js";
import { takeRows } from "../../../numerics/matrix.js";
import type { Prepared } from "../../run/prepare.js";
import { asSingleOutcomes, outcomesByCell } from "./single-outcomes.js";

const caveat = "The data sets follow the design that was given, so this cannot show that it is the right one.";

function rearrange(input: Prepared, draws: Draws): Prepared {
  const arrangement = arranger(draws)(1);
  const data = input.data as KnownData;
  if (input.design.blocks > 1) {
    const [partners, blocks] = [arrangement.partners(), variablesOf(data)];
    // Against a covariate, the variables are the only block that is listed, and it moves.
    const fixed = blocks.length - partners.length;
    const moved = blocks.map((block, place) => (place < fixed ? block : takeRows(block, partners[place - fixed])));
    return { ...input, data: withVariables(data, moved) };
  }
  const groups = arrangement.groups().map((rows) => rows.sort());
  const [order, sizes] = [
    Int32Array.from(groups.flatMap((rows) => Array.from(rows))),
    groups.map(({ length }) => length),
  ];
  return {
    ...input,
    data: inOtherGroups(data, order, sizes),
    size: { ...input.size, groups: sizes },
    design: designOfRows(input.design, order, sizes),
  };
}

export function rearrangedInputs(input: Prepared, design: StructuredDesign): NullData<Prepared> {
  const outcomes = asSingleOutcomes(input);
  if (outcomes) {
    const cells = outcomesByCell(outcomes);
    return {
      method: `each pair's outcomes were shuffled between the groups (${describeDesign(design)})`,
      caveat,
      draw: (random) => ({ ...outcomes, data: takeComparisons(outcomes.data, shuffleWithin(cells, random)) }),
    };
  }
  return {
    method: `the rows were rearranged as the design allows (${describeDesign(design)})`,
    caveat,
    draw: ({ key }) => rearrange(input, { design, count: 1, enumerated: false, key }),
  };
}

/** Where the order of the rows is what is tested. */
export function reorderedInputs(input: Prepared): NullData<Prepared> {
  const [data, { design }] = [input.data as KnownData, input];
  const [variables] = variablesOf(data);
  return {
    method: `the ${design.structure ? "runs of the series" : "rows"} were put in a random order`,
    caveat: design.structure && caveat,
    draw: (random) => ({ ...input, data: withVariables(data, [takeRows(variables, reorderedRows(design, random))]) }),
  };
}
