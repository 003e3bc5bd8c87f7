export default function metabolites(random) {
  const people = (status, count, spread) =>
    Array.from({ length: count }, () => {
      const levels = Array.from({ length: 60 }, (_, index) => [`m${index + 1}`, spread * random.normal()]);
      return { status, ...Object.fromEntries(levels) };
    });
  return { "metabolites.csv": [...people("healthy", 35, 1), ...people("patient", 30, 1.15)] };
}
