// What the engine draws for every test, by its kind of input: the picture of the data, and the columns by group.
import type { Test } from "../../contract/define.js";
import type { Diagnostic } from "../../contract/diagnostics.js";
import { isStructured } from "../../design/design.js";
import { isReadyMade } from "../../geometry/distances.js";
import { isEvents, type KnownData } from "../../input/kinds.js";
import type { Model, Samples } from "../../input/types.js";
import { dotsAndBoxes, ordination, plainestPair, ungroupedRows } from "../../sdk/charts/data-pictures.js";
import { designChartOfGroups, designChartsOfBlocks } from "../../sdk/charts/design-charts.js";
import { columnsByGap, describeGroups } from "../../sdk/charts/group-description.js";
import { groupsOf } from "./estimates.js";
import type { Prepared } from "./prepare.js";

/** With more, no one column stands for the data. */
const MOST_COLUMNS_ONE_BY_ONE = 4;
const DOTS_OF_FURTHER_COLUMNS = 120;

interface DataCharts {
  /** The rows as their design holds them together. */
  readonly ofDesign?: readonly Diagnostic[];
  /** The first of these is the picture, unless the test or the design has one. */
  readonly plain?: readonly Diagnostic[];
  readonly tables?: readonly Diagnostic[];
}

const studyOf = ({ design, roles, observed }: Prepared) =>
  observed && isStructured(design) ? { design, roles, cells: observed.cells } : undefined;

function chartsOfGroups(test: Test, input: Prepared, samples: Samples): DataCharts {
  const tested = input.data as Samples;
  const tables = groupsOf(test, input) ? describeGroups(samples, tested).filter(({ kind }) => kind === "table") : [];
  const [leading, ...further] = columnsByGap(tested).slice(0, MOST_COLUMNS_ONE_BY_ONE);
  const study = studyOf(input);
  const ofDesign = study ? designChartOfGroups(study, samples, leading) : [];
  if (isEvents(samples)) return { ofDesign, tables };
  const note =
    further.length > 0 ? " The test takes the columns together, so it can see more than this one shows." : "";
  const plain = [
    ...(samples.columns.length > MOST_COLUMNS_ONE_BY_ONE ? [ordination(samples)] : []),
    ...(ofDesign.length > 0 ? [] : [dotsAndBoxes(samples, leading, { note })]),
    ...further.map((column) => dotsAndBoxes(samples, column, { mostDots: DOTS_OF_FURTHER_COLUMNS })),
  ];
  return { ofDesign, plain, tables };
}

/** In the columns' own units, although the test may have seen them aligned. */
function chartsOfData(test: Test, input: Prepared): DataCharts {
  // With ready-made distances there are no columns to draw.
  if (isReadyMade(input.distances)) return {};
  const data = (input.observed?.data ?? input.data) as KnownData | undefined;
  if (data?.kind === "blocks" && data.blocks.length > 1) {
    const study = studyOf(input);
    return study ? { ofDesign: designChartsOfBlocks(study, data) } : { plain: [plainestPair(data)] };
  }
  // Comparisons, rankings, networks and ordered rows are drawn by their tests.
  if (data?.kind !== "samples" || input.design.ordered) return {};
  if (data.groups.length > 1) return chartsOfGroups(test, input, data);
  const study = studyOf(input);
  return {
    ofDesign: study && designChartOfGroups(study, data, 0),
    plain: [ungroupedRows(data, (data as Model).covariate)],
  };
}

/** A test's own charts, with the engine's around them. At most one of them all is marked as the picture. */
export function withChartsOfData(test: Test, input: Prepared, own: readonly Diagnostic[]): Diagnostic[] {
  const { ofDesign = [], plain = [], tables = [] } = chartsOfData(test, input);
  const picture = own.find((chart) => chart.picture) ?? ofDesign.at(0) ?? plain.at(0);
  // Beside a table, the plain charts describe the columns by group. Alone, they only stand in for a picture.
  const described = [...tables, ...plain.filter((chart) => tables.length > 0 || chart === picture)];
  const marked = (chart: Diagnostic) => ({ ...chart, picture: chart === picture || undefined });
  return [...[...ofDesign, ...own].map(marked), ...described.map((chart) => ({ ...marked(chart), descriptive: true }))];
}
