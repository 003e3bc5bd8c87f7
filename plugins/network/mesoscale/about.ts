import { options, type OptionValues, type Test } from "nullbench/plugin";

export const about = {
  id: "mesoscale",
  title: "Mesoscale test on part of a network",
  method: "the mesoscale two-sample test",
  family: "network",
  question: "where-and-when",
  summary:
    "Do two groups of networks differ on a chosen set of connections? The rest of the network says in which patterns to look.",
  citation: { authors: "MacDonald, Levina and Zhu", year: 2024, title: "Mesoscale two-sample testing for networks" },
  guide: {
    use: "Pick it for two groups of networks on the same nodes, such as brain scans of patients and controls, and a part chosen beforehand: within a region, between two regions, or one node's edges. The edges outside that part suggest a few patterns in which the groups differ, and only those are tested inside it. That gains power when the difference has low rank, and the level holds when it has not.",
    assumptions: [
      "The part, and `dimension`, were chosen without looking at the tested edges. Trying several and keeping the best p-value is not valid.",
      "Edges are independent, within a network and between networks. With `--subject` or `--strata` they need not be: whole networks change groups as the design allows, the patterns are learned anew each time, and the p-value is counted from those arrangements. That takes one set of pairs, and one label for each network. `--subject` may name the same column as `--network`.",
      "Without a design, and for Gaussian edges in unequal groups, the noise is about normal. Heavy tails make the p-value too small, and the result warns where it sees them.",
      "Without a design, and for binary and count edges, the p-value is asymptotic: it needs some dozens of edges present, and absent, in each group.",
    ],
    statistic:
      "F for Gaussian edges; for binary and count edges, a Wald statistic with a chi-square law. With several sets, that of the set with the least p-value.",
    details: {
      "df, dfDenominator":
        "The number of tested directions and, for Gaussian edges, the degrees of freedom of the noise.",
      dispersion: "For binary and count edges: 1, or its estimate under `overdispersed`.",
      "pairs, nodes, networksX, networksY": "The numbers of tested pairs, of nodes, and of networks in each group.",
      resamples: "Under a design, how many other arrangements were taken.",
      iterations: "The rounds that `impute` took.",
      sets: "With several sets: each one's `name`, `statistic`, `df`, `pValue`, Benjamini and Hochberg's `adjustedP`, and `reject`. The top-level p-value is the least adjusted one.",
    },
    charts: [
      "**The part that was tested** is the difference on the chosen pairs, within the learned patterns.",
      "**The whole difference** shows the raw difference of the mean networks, with the tested pairs outlined.",
      "**Each network on the tested pairs** shows how far the groups lie apart against their spread.",
      "**How many patterns there are** helps to choose `dimension`, and never looks at the tested pairs.",
      "**Which nodes carry the patterns** ranks the nodes by their loadings.",
      "**The statistic against chance** shows, under a design, the statistic in the other arrangements.",
    ],
  },
  simulation: { rows: ["n0", "n1", "n2"] },
  example: {
    files: ["connectomes.csv"],
    roles: { group: "status", network: "subject", from: "from", to: "to", weight: "strength" },
    options: { rows: ["f1", "f2", "f3", "f4", "f5", "f6"], dimension: 1 },
    shows:
      "Scans of 8 controls and 6 patients over 18 regions. In patients the links among a scattered set of regions are weaker. The test learns that set from the links outside the frontal lobe, f1 to f6, and finds the same pattern within it, among f1, f2 and f3.",
  },
} satisfies Partial<Test>;

export const RESAMPLES = 999;

const NODE_ROLES = ["from", "to"];

export const mesoscaleOptions = {
  rows: options.texts({
    default: [],
    labelsOf: NODE_ROLES,
    mustChoose: true,
    orTable: "pairs",
    label: "Connections between",
    help: "The nodes whose connections are tested. They are tested among themselves, or towards those of `cols`.",
  }),
  cols: options.texts({
    default: [],
    labelsOf: NODE_ROLES,
    label: "And these nodes",
    help: "The nodes at the other end of the tested connections. Default: the same as `rows`.",
  }),
  edges: options.choice(["auto", "gaussian", "binary", "count"], {
    default: "auto",
    label: "Kind of connection",
    help: "Whether a connection is present or absent, a count, or a measurement. auto is binary if all are 0 or 1, and otherwise gaussian.",
  }),
  directed: options.boolean({
    default: false,
    label: "Connections have a direction",
    help: "Whether a connection from a to b differs from one from b to a.",
  }),
  selfLoops: options.boolean({
    default: false,
    label: "Count connections of a node to itself",
    help: "Whether a node's connection to itself counts.",
  }),
  dimension: options.integer({
    default: 2,
    min: 1,
    max: 20,
    when: { projection: ["impute", "one-step", "split", "random"] },
    label: "Number of patterns",
    help: "How many patterns of connection to learn from the networks. Choose it without looking at the tested edges.",
  }),
  projection: options.choice(["impute", "one-step", "split", "random", "block", "none"], {
    default: "impute",
    label: "How patterns are learned",
    help: "Where the patterns to be tested come from. impute and one-step learn the patterns from the other edges, and split from half of the networks. random draws them. block tests only the mean over the part, and none every pair.",
  }),
  correction: options.choice(["none", "density", "degree"], {
    default: "none",
    label: "Differences to ignore",
    help: "Which overall differences between the groups do not count. density ignores a common shift over the part; degree also a shift for each node.",
  }),
  variance: options.choice(["auto", "projected", "residual", "orthogonal"], {
    default: "auto",
    when: { edges: ["auto", "gaussian"] },
    label: "How noise is measured",
    help: "Where the noise of measured connections is estimated. That is between networks within the patterns, around the fitted means, or outside the patterns. auto is projected, or orthogonal for one network in each group.",
  }),
  overdispersed: options.boolean({
    default: false,
    when: { edges: ["auto", "binary", "count"] },
    label: "Allow for extra variation",
    help: "Allow counts, or yes-or-no connections, to vary more than the model says.",
  }),
  shuffle: options.shuffle({
    when: { projection: ["split"] },
    help: "Pick at random which networks to learn from. Without it, the first half of each group.",
  }),
  resamples: options.resamplesOrAuto({
    default: RESAMPLES,
    help: "With subjects or strata, how many arrangements the p-value is counted from. Each repeats the whole test.",
  }),
};

export type Settings = OptionValues<typeof mesoscaleOptions>;
