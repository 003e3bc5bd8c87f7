// A made-up test that uses every feature of the form: alternatives, a side table, and options of every type.
const role = (name, label, takes, as, more) => ({
  name,
  label,
  help: `About ${name}.`,
  takes,
  as,
  required: false,
  ...more,
});

export const test = {
  id: "made-up",
  title: "A made-up test",
  family: "kernel",
  question: "two-sample",
  summary: "Takes two groups, or blocks.",
  citation: { authors: "Nobody", year: 2020, title: "A paper that does not exist" },
  input: {
    summary: "Two groups, or blocks.",
    roles: [
      role("group", "Group", "column", "labels", { alternative: "Group" }),
      role("levels", "Groups to compare", "levels", "labels", { alternative: "Group", count: { min: 2, max: 2 } }),
      role("blocks", "Blocks", "blocks", "numbers", { alternative: "Blocks", count: { min: 2 } }),
      role("columns", "Variables", "columns", "numbers", { alternative: "Group" }),
    ],
    tables: [{ name: "locations", help: "Where to compare.", required: false }],
    filePerGroup: true,
  },
  options: {
    kernels: { type: "choice", words: ["gaussian", "linear"], list: {}, default: ["gaussian"], help: "Which." },
    bandwidth: {
      type: "number",
      words: ["median"],
      default: "median",
      help: "How wide.",
      when: { kernels: ["gaussian"] },
    },
    shuffle: { type: "boolean", default: true, help: "Whether." },
    rounds: { type: "integer", min: 1, default: 5, help: "How often.", when: { shuffle: [true] } },
  },
};

export const roles = { group: "arm", levels: ["a", "b"], columns: ["x", "y"] };

export function summary(columns = ["x", "y"]) {
  const levels = ["a", "b"].map((name) => ({ name, rows: 5 }));
  const arm = { name: "arm", type: "text", missing: 0, levels };
  const numbers = columns.map((name) => ({ name, type: "number", missing: 0 }));
  return { name: "data.csv", rows: 10, columns: [arm, ...numbers], reading: {}, preview: [], warnings: [] };
}
