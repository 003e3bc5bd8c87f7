export default function expression(random) {
  const samples = Array.from({ length: 16 }, (_, index) => ({
    sample: `S${String(index + 1).padStart(2, "0")}`,
    condition: index % 2 === 0 ? "control" : "stressed",
  }));
  const genes = Array.from({ length: 30 }, (_, gene) => {
    const usual = 4 + random.normal();
    const countIn = (condition) =>
      Math.round(Math.exp(usual + (gene < 3 && condition === "stressed" ? 1 : 0) + 0.3 * random.normal()));
    return {
      gene: `G${101 + gene}`,
      ...Object.fromEntries(samples.map(({ sample, condition }) => [sample, countIn(condition)])),
    };
  });
  return { "expression.csv": genes, "expression-samples.csv": samples };
}
