import { addCosts, defineTest, inputs, nullHistogram, options, Refusal, remedied, waysOut } from "nullbench/plugin";
import { itemShareBars, winningGapMap } from "../win-counts/charts.js";
import {
  describePreferences,
  preferenceBound,
  preferenceDesigns,
  preferencePValue,
  tallyCost,
} from "../win-counts/conclusion.js";
import { comparisonCounts, preferenceDiscrepancy, usableCells } from "../win-counts/discrepancy.js";
import { PairTally } from "../win-counts/pair-tally.js";
import { allRows, breakInto, cutAt } from "./breaking.js";
import { requireSchedule, warnIfShownDifferently } from "./cautions.js";
import { positionBars } from "./charts.js";
import { permuteRankings } from "./permute.js";

export default defineTest({
  id: "ranking-preference",
  title: "Preferences from rankings",
  method: "a two-sample test for rankings",
  family: "preference",
  question: "two-sample",
  summary:
    "Do two groups rank items differently? The lists may be full or partial, and of different lengths; no model is assumed.",
  citation: {
    authors: "Rastogi, Balakrishnan, Shah and Singh",
    year: 2020,
    title: "Two-sample testing on ranked preference data and the role of modeling assumptions",
  },
  guide: {
    use: "Pick it when each respondent put some or all of the items in order. It sees any difference in the chance that one item is placed above another. Groups that agree on all those chances, and differ only in how the pairs go together, are not told apart. For independent rows that each name a winner and a loser, pick `pairwise-preference`.",
    assumptions: [
      "Each row is another respondent, independent of the rest, or `--subject` names the judge who made it. A judge's rankings in a group then change groups together. With `--strata`, rankings or judges change groups only within their stratum.",
      "Two items that a ranking ties are not compared in it, so the test looks at which is placed higher when one is. The null hypothesis includes that both groups tie as readily, but the test has little power against that.",
      "A row with a `--weight` of k is k respondents who gave the same list, and they change groups one by one. It is no survey weight.",
      'An item that a list lacks was not judged; it is not taken to be last. With "my top three" lists the level holds, but what was left out is not used.',
      "Both groups were shown their items in the same way. A warning says if the lists' lengths or the items' frequencies plainly differ.",
      "`calibration=bound` also assumes the Plackett-Luce model, in which pairs of one list that share no item are independent.",
    ],
    statistic:
      "The sum, over the pairs that each group compared at least twice, of an unbiased estimate of the squared difference in the chance of being placed higher, weighted by `countX countY / (countX + countY)`. It can be negative.",
    details: {
      items: "How many different items the two groups ranked.",
      "rankingsX, rankingsY": "Each group's rankings, with the weights counted.",
      listsOfOne: "How many rows were dropped because they rank a single item.",
      "comparisonsX, comparisonsY": "The comparisons that they were broken into.",
      cellsUsed: "The pairs that each group compared at least twice.",
      resamples: "Under a design, how many other arrangements were taken.",
      threshold: "With `bound`, the statistic from which the test rejects.",
      cells:
        "Those pairs by falling `contribution` to the statistic: how often `item` met `opponent` in each group, and was placed higher.",
    },
    charts: [
      "**Who beats whom more often** shows how often one item is placed above another in the first group, less how often in the second.",
      "**Where each group places the items** shows each item's mean position, from 0 for first to 1 for last.",
      "**Which items the groups disagree on** splits the statistic among the items.",
      "**The statistic against chance** shows the statistic with whole rankings dealt anew between the groups. It is absent with `bound`.",
    ],
  },
  example: {
    files: ["perks.csv"],
    roles: { group: "workplace", ranking: "ranking" },
    shows:
      "Staff in the office and at home each ranked three to five of seven perks, drawn at random, so that few lists can be compared directly. They agree on all but one: those at home care much less for the canteen. The verdict and the charts point to it.",
  },
  input: inputs.rankings({ minRows: 2, ties: true }),
  // In file order, the round robin would see the observed groups sorted by judge, and no other arrangement.
  designs: { ...preferenceDesigns, options: { ...preferenceDesigns.options, shuffle: [true] } },
  options: {
    breaking: options.choice(["complete", "random", "deterministic"], {
      default: "complete",
      label: "How rankings become pairs",
      help: "How a ranking is cut into comparisons. complete takes every pair, and is the most powerful. random pairs the items off by chance, and deterministic, for full rankings, by a round robin; these two use no item twice, as calibration=bound requires.",
    }),
    calibration: options.calibration(["permutation", "bound"], {
      default: "permutation",
      help: "permutation is exact under any model. bound needs no resamples, and misses all but very large differences.",
    }),
    resamples: options.resamplesOrAuto({ default: 1999, when: { calibration: ["permutation"] } }),
    shuffle: options.shuffle({
      when: { breaking: ["deterministic"] },
      help: "First put each group's rankings in a random order, fixed by the seed. Without it the round robin takes them in file order.",
    }),
  },
  advice: () => ({ score: 0.9, reason: "Each row is a ranking. Do the groups order the items alike?" }),

  cost(size, { breaking, calibration, resamples }) {
    const { count = 0, pairs = 0 } = size.items ?? {};
    const complete = breaking === "complete";
    // Lists of one length, which give the most disjoint pairs, have about this many.
    const taken = complete ? pairs : Math.sqrt((pairs * size.rows) / 2) + size.rows / 2;
    const tally = tallyCost({ ...size, items: { count, pairs: taken } });
    const counting = complete ? (60 * pairs * Math.min(...size.groups)) / size.rows : 600 * taken;
    const rounds = calibration === "permutation" ? resamples : 0;
    return addCosts(tally, {
      operations: rounds * (counting + 200 * size.rows + 100 * tally.cells),
      bytes: 150 * size.rows + (complete ? (size.wholes ? 12 : 4) * pairs : 0) + 16 * rounds,
      bytesPerThread: (size.wholes ? 50 : 8) * size.rows + 120 * tally.cells,
      advice: waysOut("use fewer resamples", { options: { breaking: "random" } }),
    });
  },

  run(data, { breaking, calibration, resamples, shuffle }, context) {
    const { items, ranked, starts, places, x, y } = data;
    if (calibration === "bound" && breaking === "complete") {
      throw new Refusal(
        remedied(
          "calibration=bound does not hold with breaking=complete, whose pairs share items.",
          {
            words: "set breaking=random or breaking=deterministic",
            offers: [{ options: { breaking: "random" } }, { options: { breaking: "deterministic" } }],
          },
          { options: { calibration: "permutation" } },
        ),
      );
    }
    if (breaking === "deterministic") requireSchedule(data);

    const lists = { items: items.length, ranked, starts, places };
    const random = context.random.fork("breaking");
    const shuffled = breaking === "deterministic" && shuffle;
    // eslint-disable-next-line no-restricted-syntax -- this is the order of the round robin, within each group
    const groups = cutAt(allRows(lists), x.rows).map((rows) => (shuffled ? random.shuffle(rows) : rows));
    const tally = breakInto(new PairTally(items.length), breaking, lists, groups, random);
    const cells = usableCells(tally);
    if (cells.length === 0) {
      const advice =
        breaking === "random" ? { options: { breaking: "complete" } } : "collect more rankings of the same items";
      throw new Refusal(
        remedied("No pair of items is usable: a pair needs at least two comparisons in each group.", advice),
      );
    }
    warnIfShownDifferently(data, context);
    if (breaking === "random" || shuffled) {
      context.warn(`With breaking=${breaking} chance picks the pairs, so the statistic itself depends on the seed.`);
    }

    const statistic = preferenceDiscrepancy(tally);
    const permuted = () => permuteRankings(lists, breaking, resamples, context);
    const calibrated =
      calibration === "bound"
        ? preferenceBound(statistic, items.length, context.alpha)
        : preferencePValue(statistic, permuted(), context, breaking === "complete" ? [x.rows, y.rows] : undefined);

    const { described, details } = describePreferences(data, cells, statistic, calibrated, context);
    return {
      ...described,
      details: {
        items: items.length,
        rankingsX: x.rows,
        rankingsY: y.rows,
        listsOfOne: data.listsOfOne,
        ...comparisonCounts(tally),
        cellsUsed: cells.length,
        ...details,
      },
      diagnostics: () => [
        winningGapMap(data, cells),
        positionBars(data, cells),
        itemShareBars(data, cells),
        ...(calibrated.resampled ? [nullHistogram(calibrated.resampled, "Weighted squared differences")] : []),
      ],
    };
  },
});
