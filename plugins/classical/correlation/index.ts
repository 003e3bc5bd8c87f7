import {
  type Blocks,
  columnOf,
  counted,
  defineTest,
  type Effect,
  extent,
  inputs,
  listedInQuotes,
  options,
  quoted,
  Refusal,
  remedied,
  type Scatter,
  thinningNote,
  thinRows,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { effectText } from "nullbench/unstable";
import { calibrationOption, MOST_EXACT_STEPS } from "../laws/calibration.js";
import { alternativeOption } from "../laws/sides.js";
import { designUsed, type Units, unitsFor } from "../layout/subjects.js";
import { EFFECT_CHART_GUIDE, effectChart } from "../reporting/effects.js";
import { kendall } from "./kendall.js";
import { type Columns, pearson, ranked, residualsOf, spearman, varianceInflation } from "./product-moment.js";
import { xi } from "./xi.js";

const FEWEST = 4;
// From here on a 95% interval covers less than 89% of the time.
const MOST_INFLATION = 1.5;

const NAMES = { pearson: "Pearson's r", spearman: "Spearman's rho", kendall: "Kendall's tau", xi: "Chatterjee's xi" };
const WAYS = { "two-sided": "correlated", greater: "positively correlated", less: "negatively correlated" };

function columnsOf({ blocks, given }: Blocks, units: Units): Columns {
  const names = blocks.map(({ columns }) => columns[0]);
  if (names.length > 2) {
    throw new Refusal(
      `This test takes two columns, but there are ${names.length}: ${listedInQuotes(names, "and", 5)}. Name two with --columns, or test many with "nullbench screen --each-pair" or "--each-column".`,
    );
  }
  const [x, y] = blocks.map(({ data }) => units.average(data.values));
  if (x.length < FEWEST)
    throw new Refusal(
      `There are only ${counted(x.length, "subject")}, and this test needs at least ${FEWEST}. Add subjects.`,
    );
  const flat = units.rows ? [x, y].map(extent).findIndex(([low, high]) => low === high) : -1;
  if (flat >= 0)
    throw new Refusal(
      `Every subject has the same average of ${quoted(names[flat])}, so it is constant. To relate the columns within subjects, use hsic with --strata.`,
    );
  return { names, x, y, given: given?.columns.map((_, column) => units.average(columnOf(given.data, column))) ?? [] };
}

/** The plain picture of y against x can show the opposite of a partial correlation. */
function residualChart(columns: Columns): Scatter {
  const { u, v } = residualsOf(columns);
  const [shown, scale] = [thinRows(u.length), Math.sqrt(u.length - 1)];
  const [x, y] = columns.names.map((name) => ({ label: `${name}, residual in standard deviations` }));
  return {
    kind: "scatter",
    title: "What the given columns leave",
    caption: `Each column less what the given columns explain of it. The partial correlation is that of these points.${thinningNote(shown.length, u.length)}`,
    x,
    y,
    points: Array.from(shown, (row) => ({ x: scale * u[row], y: scale * v[row] })),
  };
}

export default defineTest({
  id: "correlation",
  title: "Correlation",
  method: "a test of correlation",
  calibration: "t",
  family: "classical",
  question: "independence",
  summary:
    "Do two columns rise together, and how closely? Pearson's, Spearman's or Kendall's coefficient with its interval, also given other columns.",
  otherNames: ["Pearson", "Spearman", "Kendall's tau", "Chatterjee's xi", "partial correlation", "rank correlation"],
  citation: { authors: "Pearson", year: 1895, title: "Note on regression and inheritance in the case of two parents" },
  variants: [
    {
      when: { method: ["spearman"] },
      citation: {
        authors: "Spearman",
        year: 1904,
        title: "The proof and measurement of association between two things",
      },
    },
    {
      when: { method: ["kendall"] },
      citation: { authors: "Kendall", year: 1938, title: "A new measure of rank correlation" },
    },
    {
      when: { method: ["xi"] },
      citation: { authors: "Chatterjee", year: 2021, title: "A new coefficient of correlation" },
    },
  ],
  guide: {
    use: "Pick it for two columns, when the question is whether one rises with the other. `pearson` measures a straight line, and `spearman` and `kendall` any steady rise or fall. `xi` asks whether the second column is a function of the first, of any shape. The first three miss a U or a ring, which `distance-covariance` and `hsic` see.",
    assumptions: [
      "The rows are independent of one another, or `--subject` names clusters, whose averages are correlated.",
      "Pearson's interval assumes jointly normal columns, and is too narrow for skewed ones that are related.",
      "`--given` takes off only what is linear in the given columns, or in their ranks.",
    ],
    statistic: "The coefficient.",
    details: {
      sizes: "How many pairs of values there are, after averaging.",
      method: "Which coefficient it is.",
      df: "For `pearson` and `spearman`: the degrees of freedom of its t.",
      calibration: "For the coefficients of ranks: how the p-value was found.",
    },
    charts: [
      EFFECT_CHART_GUIDE,
      "**What the given columns leave** shows the residuals that a partial correlation relates.",
    ],
  },
  example: {
    files: ["sleep.csv"],
    roles: { columns: ["screen_hours", "wakings"] },
    shows:
      "People who spend more hours at a screen wake more often in the night. The interval says how closely the two go together.",
  },
  input: inputs.columns({ min: 2, minRows: FEWEST, given: true, atATime: 2 }),
  designs: {
    takes: ["subject"],
    byFormula: true,
    instead: waysOut("name strata with --given", { test: "distance-covariance", note: "which takes any design" }),
  },
  options: {
    method: options.choice(["pearson", "spearman", "kendall", "xi"], {
      default: "pearson",
      label: "Coefficient",
      help: "Which coefficient to compute. pearson measures a straight line, spearman and kendall any steady rise or fall, and xi whether the second column is a function of the first.",
    }),
    alternative: alternativeOption("the columns rise together"),
    calibration: calibrationOption(
      ["exact", "asymptotic"],
      "is exact up to 9 rows for spearman, and under 50 without ties for kendall",
      { method: ["spearman", "kendall"] },
    ),
  },
  advice: ({ columns, tiedShare, hasUnusedGroups }) =>
    columns === 2
      ? {
          score: hasUnusedGroups ? 0.6 : 0.91,
          reason:
            "The usual measure for two columns: it says which way and how closely they go together, with an interval.",
          ...(tiedShare > 0 && { options: { method: "spearman" } }),
        }
      : undefined,
  cost: ({ rows, given = 0 }, { method, calibration }) => ({
    operations:
      rows * ((method === "pearson" ? 1500 : 6000) * (1 + given) + 40 * given ** 2) +
      (calibration === "exact" ? 10 * MOST_EXACT_STEPS : 0),
    bytes: rows * (128 + 40 * given),
  }),

  run(data, { method, alternative, calibration }, context) {
    const { alpha } = context;
    if (data.given && (method === "kendall" || method === "xi"))
      throw new Refusal(
        remedied(
          `${NAMES[method]} cannot allow for other columns.`,
          { roles: { given: null } },
          {
            words: "set method to pearson or spearman",
            offers: [{ options: { method: "pearson" } }, { options: { method: "spearman" } }],
          },
        ),
      );
    if (method === "xi" && alternative !== "two-sided")
      throw new Refusal("Chatterjee's xi has no direction, so it takes no alternative. Leave that option out.");
    const units = unitsFor(context);
    const columns = columnsOf(data, units);
    const settings = { alternative, alpha, calibration };
    const { value, pValue, interval, ...details } = {
      pearson: () => pearson(columns, settings),
      spearman: () => spearman(columns, settings),
      kendall: () => kendall(columns.x, columns.y, settings),
      xi: () => xi(columns.x, columns.y, context.random.fork("ties")),
    }[method]();
    if (Math.abs(value) > 1 - 1e-14 && details.calibration !== "exact")
      context.warn(
        "The correlation is perfect, so the p-value and the interval are only limits. Check that one column was not computed from the other.",
      );
    if (method === "pearson" && varianceInflation(columns) > MOST_INFLATION)
      warnWithRemedy(
        context.warn,
        "The columns are far from normal, or their spread is uneven, so Pearson's interval is too short and its p-value may be too small.",
        { options: { method: "spearman" } },
        "transform the columns",
      );

    const [x, y] = columns.names.map((name) => quoted(name));
    const effect: Effect =
      method === "xi"
        ? {
            name: NAMES.xi,
            value,
            help: "About 0 for unrelated columns, and near 1 if the second is a function of the first.",
          }
        : {
            name: NAMES[method],
            value,
            interval,
            neutral: 0,
            help: "From -1 to 1, and positive if the columns rise together.",
          };
    const trend = method === "xi" || value === 0 ? "" : `: ${y} tends to ${value > 0 ? "rise" : "fall"} as ${x} rises`;
    return {
      method: `${NAMES[method]}${data.given ? ", as a partial correlation" : ""}`,
      statistic: value,
      pValue,
      claim:
        method === "xi"
          ? `${y} depends on ${x}`
          : `${x} and ${y} are ${WAYS[alternative]}${data.given ? ", beyond what the given columns explain" : ""}`,
      effect,
      designUsed: designUsed(units),
      finding: `${effect.name} is ${effectText(effect, alpha)}${trend}.`,
      details: { sizes: units.sizes, method, ...details },
      diagnostics: () => [
        ...effectChart(effect, columns.names.join(" and "), alpha),
        ...(data.given ? [residualChart(method === "spearman" ? ranked(columns) : columns)] : []),
      ],
    };
  },
});
