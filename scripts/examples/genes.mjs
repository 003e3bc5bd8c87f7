export default function genes(random) {
  const responses = Array.from({ length: 150 }, () => (random.uniform() < 0.5 ? -0.2 : 0.2));
  const sampled = (tissue, count, dose) =>
    Array.from({ length: count }, () => {
      const levels = responses.map((response, gene) => [`gene_${gene + 1}`, 8 + dose * response + random.normal()]);
      return { tissue, ...Object.fromEntries(levels) };
    });
  return { "genes.csv": [...sampled("treated", 25, 1), ...sampled("control", 30, 0)] };
}
