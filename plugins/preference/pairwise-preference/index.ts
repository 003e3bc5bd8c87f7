import {
  addCosts,
  type Comparisons,
  type Context,
  defineTest,
  formatCount,
  inputs,
  nullHistogram,
  options,
  Refusal,
  sum,
  waysOut,
} from "nullbench/plugin";
import { itemShareBars, winningGapMap } from "../win-counts/charts.js";
import {
  describePreferences,
  preferenceBound,
  preferenceDesigns,
  preferencePValue,
  tallyCost,
} from "../win-counts/conclusion.js";
import { comparisonCounts, type PairCell, usableCells } from "../win-counts/discrepancy.js";
import { tallyOutcomes } from "./cells.js";
import { winningRateScatter } from "./charts.js";
import { permuteComparisons } from "./permute.js";

function checkCoverage({ firsts }: Comparisons, cells: readonly PairCell[], comparisons: number, { warn }: Context) {
  const advice = firsts
    ? "Each order of a pair counts apart: leave out --role first if the order does not matter."
    : "Collect more comparisons of the same pairs, or merge items that are alike.";
  if (cells.length === 0)
    throw new Refusal(`No pair of items is usable: a pair needs at least two comparisons in each group. ${advice}`);
  const unused = comparisons - sum(cells.map(({ countX, countY }) => countX + countY));
  if (unused > comparisons / 2) {
    warn(
      `${formatCount(unused)} of the ${formatCount(comparisons)} comparisons, more than half, are not used: ` +
        `a pair is dropped unless it has two comparisons in each group. ${advice}`,
    );
  }
}

export default defineTest({
  id: "pairwise-preference",
  title: "Preferences from pairwise comparisons",
  method: "a two-sample test for pairwise preferences",
  family: "preference",
  question: "two-sample",
  summary:
    "Does one item beat another as often in one group as in the other, for every pair? For match results and A-or-B choices; it assumes no model.",
  citation: {
    authors: "Rastogi, Balakrishnan, Shah and Singh",
    year: 2020,
    title: "Two-sample testing on ranked preference data and the role of modeling assumptions",
  },
  guide: {
    use: "Pick it when each row says that one item beat another, and two seasons, markets or kinds of rater are to be compared. It needs no scale of strength, nor even that the items can be put in order, and the groups may have compared different pairs, different numbers of times. When one person's answer is a whole list, pick `ranking-preference`: pairs cut from one list depend on each other.",
    assumptions: [
      "The comparisons are independent of one another, or `--subject` names the judge who made each. All that a judge said in a group then changes groups together, so both groups' judges must have been shown their pairs in the same way.",
      "With `--strata` alone, single outcomes change groups only within their pair of items and their stratum. The result's `design` then counts the outcomes of the usable pairs, and the ways of dealing them.",
      "Draws are left out, so the test compares the chance of winning a match that is decided, and does not see a difference in how often there is a draw. A row with an empty item is dropped, and one whose winner is its loser is refused.",
      "Only the pairs that each group compared at least twice are tested. With `first`, the two orders of a pair count apart.",
    ],
    statistic:
      "The sum, over the usable pairs, of an unbiased estimate of the squared difference in the chance of winning, weighted by `countX countY / (countX + countY)`. It averages 0 when the groups agree, and can be negative.",
    details: {
      items: "How many different items the two groups name.",
      "comparisonsX, comparisonsY": "Each group's outcomes, with the weights counted.",
      draws: "With `--sides`, how many draws were left out.",
      "cellsUsed, cellsDropped": "The pairs that each group compared at least twice, and the other pairs that occur.",
      resamples: "Under a design, how many other arrangements were taken.",
      threshold: "With `bound`, the statistic from which the test rejects.",
      cells:
        "The usable pairs by falling `contribution` to the statistic: how often `item` met `opponent` in each group, and won. `item` is the one shown first, or else the one whose name sorts first.",
    },
    charts: [
      "**Who beats whom more often** shows each pair's winning rate in the first group less that in the second. A row of one colour is an item that one group likes more.",
      "**Which items the groups disagree on** splits the statistic among the items.",
      "**Each pair in both groups** plots the two winning rates against each other. Pairs far from the diagonal differ.",
      "**The statistic against chance** shows the statistic with each pair's outcomes dealt anew between the groups, or whole judges with `--subject`. It is absent with `bound`.",
    ],
  },
  example: {
    files: ["duels.csv"],
    roles: { group: "patch", winner: "winner", loser: "loser" },
    shows:
      "Duels between six classes of a game, before and after a patch. No class got stronger overall, so a league table would show nothing. But three of them now beat each other in a circle: the archer beats the knight, the knight the mage, and the mage the archer. The charts single out those three.",
  },
  input: inputs.comparisons({ minRows: 1 }),
  designs: preferenceDesigns,
  options: {
    calibration: options.calibration(["permutation", "bound"], {
      default: "permutation",
      help: "permutation is exact at any size. bound uses no random numbers, and misses all but very large differences.",
    }),
    resamples: options.resamplesOrAuto({ default: 4999, when: { calibration: ["permutation"] } }),
  },
  advice: () => ({ score: 0.9, reason: "Each row says which of two items won. Do the groups prefer the same items?" }),

  cost(size, { calibration, resamples }) {
    const tally = tallyCost(size);
    const rounds = calibration === "permutation" ? resamples : 0;
    return addCosts(tally, {
      // Under a design a round passes over the judges' counts, or over each cell's strata.
      operations: rounds * (200 * tally.usable + (size.wholes ? 40 * size.rows + 100 * tally.cells : 0)),
      bytes: 16 * rounds + (size.wholes ? 200 * size.rows : 0),
      bytesPerThread: size.wholes ? 50 * size.rows + 32 * tally.cells : 0,
      advice: waysOut(
        "use fewer resamples or fewer items",
        ...(size.wholes ? [] : [{ options: { calibration: "bound" } }]),
      ),
    });
  },

  run(data, { calibration, resamples }, context) {
    const tally = tallyOutcomes(data);
    const cells = usableCells(tally);
    const counts = comparisonCounts(tally);
    checkCoverage(data, cells, counts.comparisonsX + counts.comparisonsY, context);

    const statistic = sum(cells.map(({ contribution }) => contribution));
    const calibrated =
      calibration === "bound"
        ? preferenceBound(statistic, data.items.length, context.alpha)
        : preferencePValue(statistic, permuteComparisons(data, cells, resamples, context), context);

    const { described, details } = describePreferences(data, cells, statistic, calibrated, context);
    return {
      ...described,
      details: {
        items: data.items.length,
        ...counts,
        draws: data.draws,
        cellsUsed: cells.length,
        cellsDropped: tally.size - cells.length,
        ...details,
      },
      diagnostics: () => [
        winningGapMap(data, cells, data.firsts !== undefined),
        itemShareBars(data, cells),
        winningRateScatter(data, cells),
        ...(calibrated.resampled ? [nullHistogram(calibrated.resampled, "Weighted squared differences")] : []),
      ],
    };
  },
});
