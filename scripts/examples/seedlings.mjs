export default function seedlings(random) {
  const grown = (soil, count, { size = 1, roots = 1, spread = 0.1 } = {}) =>
    Array.from({ length: count }, () => {
      const vigour = size * Math.exp(spread * random.normal());
      return {
        soil,
        height_cm: 12 * vigour + random.normal(),
        root_cm: 8 * roots * vigour + 0.8 * random.normal(),
        leaves: Math.round(6 + random.normal()),
      };
    });
  const rows = [
    ...grown("loam", 45),
    ...grown("peat", 40),
    ...grown("sand", 35, { roots: 1.25 }),
    ...grown("clay", 40, { size: 0.8, spread: 0.22 }),
  ];
  return { "seedlings.csv": rows };
}
