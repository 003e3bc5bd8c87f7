// How often each test, with each of its calibrations, rejects a true null hypothesis.
import { BANDWIDTH } from "../data/margins.mjs";
import * as nulls from "../data/nulls.mjs";
import { code, estimateOf, markdownTable, NOT_RUN, settingsOf } from "./figures.mjs";

const ALPHA = 0.05;
const [RUNS, TRAINS] = [1000, 200];
const KINDS = { normal: "Normal", heavy: "Heavy tails", tied: "Tied", unbalanced: "Unbalanced" };

// An exact calibration is exact at any size, so it gets few rows. A limit law gets as many as a user might trust it with.
const [few, many] = [nulls.groups(40), nulls.groups(100)];
const [single, three] = [nulls.groups(40, 1), nulls.threeGroups(60)];
const resamples = 99;
const permutation = { calibration: "permutation", resamples };
const brayCurtis = { distance: "bray-curtis", resamples };
const asymptotic = { calibration: "asymptotic" };
const wild = { calibration: "wild-bootstrap", resamples };
const parametric = { calibration: "parametric-bootstrap", resamples: 19 };
const briefAudit = { resamples: 499, steps: 20, epsilons: [0.01], searchSteps: 1 };
const without = (kind, data) => ({ ...data, [kind]: undefined });
const anyPoint = ({ details }) => details.significantCount > 0;

/** Each row is a test, its options, its data, and if need be its runs and what counts as a false alarm. */
const SECTIONS = {
  "Do groups differ?": [
    ["mmd", { resamples }, few],
    ["energy", { resamples }, few],
    ["mmd", { distance: "gower", resamples }, few],
    ["mmd", { resamples }, nulls.threeGroups(40)],
    ["energy", brayCurtis, nulls.communities(40)],
    ["permanova", brayCurtis, nulls.communities(40)],
    ["permanova", { resamples }, nulls.groupsInBatches(40)],
    ["dispersion", brayCurtis, nulls.communities(50)],
    ["dispersion", { centre: "median", resamples }, nulls.groups(50)],
    ["mmd-fuse", { resamples }, few],
    ["mmd-agg", { calibration: "permutation", resamples: 500, bandwidthCount: 4 }, few],
    ["mmd-agg", { ...wild, resamples: 500, bandwidthCount: 4 }, without("unbalanced", few)],
    ["dual", { resamples, steps: 20 }, few, TRAINS],
    ["cross-mmd", {}, many],
    ["block-kernel", {}, nulls.groups(400)],
    ["mmd-linear", {}, nulls.groups(400)],
    ["sequential", { boundary: "lil" }, nulls.groups(400)],
    ["sequential", { boundary: "practical" }, nulls.groups(400)],
    ["sequential", { boundary: "bernstein" }, nulls.groups(400)],
    ["mean-difference", asymptotic, many],
    ["mean-difference", asymptotic, nulls.groups(50, 40)],
    ["mean-difference", { method: "bai-saranadasa" }, nulls.groups(50, 40)],
    ["mean-difference", { method: "srivastava-du" }, nulls.groups(50, 40)],
    ["mean-difference", { method: "hotelling" }, many],
    ["mean-difference", permutation, few],
    ["kfda", asymptotic, many],
    ["kfda", asymptotic, { ...nulls.groups(400), heavy: undefined, unbalanced: undefined }],
    ["kfda", { ...asymptotic, truncation: 2 }, { ...nulls.groups(800), heavy: undefined, unbalanced: undefined }],
    ["kfda", permutation, nulls.groups(30)],
    ["kernel-quantile", { resamples }, few],
    ["edge-count", asymptotic, many],
    ["edge-count", permutation, few],
    ["rise", asymptotic, many],
    ["rise", permutation, few],
    ["mates", asymptotic, nulls.groups(60, 20)],
    ["mates", permutation, few],
    ["regression-two-sample", { ...permutation, local: false }, few],
    ["regression-two-sample", { ...asymptotic, regressor: "lda", local: false }, many],
    ["regression-two-sample", { localCalibration: "exact", resamples: 19 }, many, RUNS, anyPoint],
    [
      "regression-two-sample",
      { localCalibration: "asymptotic", regressor: "kernel", resamples: 19 },
      many,
      RUNS,
      anyPoint,
    ],
    ["regression-two-sample", { localCalibration: "permutation", resamples: 999 }, nulls.groups(30), RUNS, anyPoint],
    ["kernel-manova", asymptotic, many],
    ["kernel-manova", { calibration: "f" }, many],
    ["kernel-manova", asymptotic, { ...nulls.groups(400), heavy: undefined, unbalanced: undefined }],
    ["kernel-manova", { ...permutation, resamples: 19 }, nulls.groups(30)],
    ["kernel-manova", asymptotic, nulls.groupsInBatches(100)],
    ["kernel-manova", { ...permutation, resamples: 19 }, nulls.groupsInBatches(40)],
    ["wasserstein", { resamples: 19 }, nulls.groups(30)],
    ["wasserstein", { method: "quantile", resamples }, nulls.groups(40, 1)],
    ["wasserstein", { ...asymptotic, method: "odc" }, nulls.groups(100, 1)],
    ["wasserstein", { ...asymptotic, method: "cdf", order: "inf" }, nulls.groups(100, 1)],
    ["kpw", { resamples, steps: 50 }, nulls.groups(50), TRAINS],
    ["c2st", permutation, many, TRAINS],
    ["c2st", { ...asymptotic, variant: "accuracy" }, many, TRAINS],
    ["e-c2st", {}, many, TRAINS],
    ["mmd-deep", { ...permutation, steps: 30 }, many, TRAINS],
    ["mmd-deep", { ...wild, steps: 30 }, many, TRAINS],
    ["prelu-ipm", { ...permutation, resamples: 39, starts: 10 }, few, TRAINS],
    ["prelu-ipm", { ...asymptotic, resamples: 39, starts: 10 }, many, TRAINS],
    ["robustness-audit", { ...permutation, ...briefAudit }, many, TRAINS],
    ["robustness-audit", { ...wild, ...briefAudit, members: ["mmd-d", "mmd-g"] }, many, TRAINS],
    ["pairwise-preference", permutation, nulls.comparisons(200)],
    ["pairwise-preference", { calibration: "bound" }, nulls.comparisons(200)],
    ["ranking-preference", permutation, nulls.rankings(40)],
    ["ranking-preference", { calibration: "bound", breaking: "random" }, nulls.rankings(40)],
    ["t-test", {}, single],
    ["t-test", { equalVariance: true }, single],
    ["anova", {}, three],
    ["anova", { equalVariance: true }, three],
    ["wilcoxon", { calibration: "exact" }, single],
    ["wilcoxon", asymptotic, single],
    ["kruskal-wallis", asymptotic, three],
    ["kruskal-wallis", permutation, three],
    ["kolmogorov-smirnov", { calibration: "exact" }, single],
    ["kolmogorov-smirnov", asymptotic, nulls.groups(400, 1)],
    ["anderson-darling", { resamples }, three],
    ["contingency", { method: "fisher" }, nulls.labels(100, 2)],
    ["contingency", { method: "chi-squared", ...asymptotic }, nulls.labels(200, 3)],
    ["contingency", { method: "g", ...asymptotic }, nulls.labels(200, 3)],
    ["contingency", { method: "chi-squared", ...permutation }, nulls.labels(40, 3)],
  ],
  "Are columns related?": [
    ...["pearson", "spearman", "kendall", "xi"].map((method) => ["correlation", { method }, nulls.blocks(40, 1)]),
    ["distance-covariance", permutation, nulls.blocks(30)],
    ["distance-covariance", { calibration: "t" }, nulls.blocks(30, 30)],
    ["hsic", { resamples }, nulls.blocks(30)],
    ["mantel", { resamples }, nulls.blocks(30)],
    ["mantel", { method: "spearman", resamples }, nulls.blocks(30)],
    ["dual-independence", { resamples, steps: 20 }, nulls.blocks(60), TRAINS],
    ["sequential", {}, nulls.blocks(400, 1)],
    ["copula-kernel", permutation, nulls.blocks(25, 1)],
    ["copula-kernel", { calibration: "gamma", bandwidth: "median" }, nulls.blocks(50, 1)],
    ["checkerboard", { resamples }, nulls.blocks(25, 1)],
    ["neighbour-rank", { resamples }, nulls.blocks(20)],
    ["projection-independence", { resamples: 19 }, nulls.blocks(15)],
    ["conditional-independence", { calibration: "gamma", steps: 20 }, nulls.blocksWithCause(100), TRAINS],
    ["conditional-independence", { ...permutation, steps: 20 }, nulls.blocksWithCause(100), TRAINS],
    ["conditional-independence", { calibration: "gamma", learn: "none" }, nulls.blocks(50)],
    ["conditional-independence", { calibration: "gamma", learn: "none" }, nulls.blocksWithCause(50)],
  ],
  "Which part differs, and when?": [
    ["change-point", { resamples }, nulls.sequence(60)],
    ["change-point", { resamples, maxSingleRows: 20 }, nulls.sequence(110)],
    ["point-process", { calibration: "resampling", resamples }, nulls.events(100)],
    ["point-process", { calibration: "bonferroni" }, nulls.events(100)],
    ["mesoscale", {}, nulls.networks(10)],
    ["mesoscale", { projection: "none" }, nulls.networks(10)],
    ["longitudinal-network", { calibration: "resampling", resamples: 19 }, nulls.meetings(150, 12)],
    ["longitudinal-network", { calibration: "bonferroni" }, nulls.meetings(600, 30)],
  ],
  "Does a model fit?": [
    ["shapiro-wilk", {}, nulls.normalSample(40, 1)],
    ["ksd", wild, nulls.modelSample(100)],
    ["ksd", { calibration: "weighted-bootstrap", resamples }, nulls.modelSample(100)],
    ["ksd", { ...asymptotic, estimator: "linear" }, nulls.modelSample(400)],
    ["ksd", parametric, nulls.modelSample(30)],
    ["ksd", { ...parametric, fit: true }, nulls.normalSample(30, 2, { model: "normal" })],
    ["fssd", { ...asymptotic, resamples: 199 }, nulls.modelSample(300), TRAINS],
    ["fssd", { calibration: "model-covariance", resamples: 199 }, nulls.modelSample(300), TRAINS],
    ["fssd", { ...parametric, locations: "random" }, nulls.modelSample(30)],
    ["kernel-normality", { calibration: "fast-bootstrap", resamples }, nulls.normalSample(60)],
    ["kernel-normality", parametric, nulls.normalSample(30)],
    ["likelihood-free", permutation, nulls.simulations(60, 30, 10)],
    ["likelihood-free", { calibration: "subsample", resamples }, nulls.simulations(400, 40, 10)],
    ["likelihood-free", { calibration: "normal" }, nulls.simulations(400, 40, 10)],
    ["likelihood-free", { calibration: "binomial", threshold: true }, nulls.simulations(500, 50, 10)],
  ],
  "Are they close enough?": [
    ["mmd-equivalence", { calibration: "bootstrap", resamples, bandwidth: BANDWIDTH }, nulls.groupsAtMargin(200)],
    ["mmd-equivalence", { ...asymptotic, bandwidth: BANDWIDTH }, nulls.groupsAtMargin(200)],
    ["ksd-equivalence", { calibration: "bootstrap", resamples, bandwidth: BANDWIDTH }, nulls.sampleAtMargin(100)],
    ["ksd-equivalence", { ...asymptotic, bandwidth: BANDWIDTH }, nulls.sampleAtMargin(100)],
  ],
};

/** Cells whose interval lay above alpha, perhaps by chance, are run again on fresh data, to tell chance from a fault. */
const SECOND_LOOKS = [
  /^level, block-kernel, .* (normal|heavy)$/,
  /^level, mean-difference, (calibration=asymptotic|method=bai-saranadasa), 50 × 40, tied$/,
  /^level, mean-difference, calibration=permutation, .* tied$/,
  /^level, cross-mmd, .* heavy$/,
  /^level, c2st, calibration=permutation, .* tied$/,
  /^level, wilcoxon, calibration=asymptotic, .* heavy$/,
  /^level, point-process, calibration=resampling, .* (normal|heavy)$/,
  /^level, likelihood-free, calibration=subsample, .* heavy$/,
];

function withSecondLook(cell) {
  if (!cell) return [];
  if (!SECOND_LOOKS.some((pattern) => pattern.test(cell.key))) return [cell];
  const key = `${cell.key}, again`;
  return [cell, { ...cell, key, runs: 4 * cell.runs, data: { ...cell.data, name: key } }];
}

/** One cell for each kind of data, or nothing where it does not apply. No two cells share their data. */
const cellsOf = ([test, options, data, runs = RUNS, measure]) =>
  Object.keys(KINDS).map((kind) => {
    const key = ["level", test, ...settingsOf(options), data.size, kind].join(", ");
    return data[kind] && { key, test, options, runs, measure, data: { name: key, draw: data[kind] } };
  });

const percent = (share) => (100 * share).toFixed(1);

function figureOf({ key, runs: planned }, tallies) {
  const tally = tallies[key];
  if (!tally) return NOT_RUN;
  const { runs, sum, warned, refused } = tally;
  if (refused === runs) return "refused";
  const { value, low, high } = estimateOf(tally);
  return [
    `${low > ALPHA ? `**${percent(value)}**` : percent(value)} (${percent(low)}–${percent(high)})`,
    warned && `${warned} of ${sum} warned`,
    refused && `${refused} refused`,
    runs !== planned && `${runs} runs`,
  ]
    .filter(Boolean)
    .join(", ");
}

function writeSection([title, rows], tallies) {
  const lines = rows.map((row) => {
    const [test, options, { size }, runs = RUNS] = row;
    const figures = cellsOf(row).map((cell) =>
      withSecondLook(cell)
        .map((each) => figureOf(each, tallies))
        .join("; again "),
    );
    return [code([test]), code(settingsOf(options)), size, runs, ...figures];
  });
  return `### ${title}\n\n${markdownTable(["Test", "Options", "Size", "Runs", ...Object.values(KINDS)], lines)}`;
}

export const level = {
  cells: Object.values(SECTIONS).flat().flatMap(cellsOf).flatMap(withSecondLook),
  write: (tallies) =>
    Object.entries(SECTIONS)
      .map((section) => writeSection(section, tallies))
      .join("\n\n"),
};
