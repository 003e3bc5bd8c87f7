export default function returns(random) {
  // In basis points. Student's t with 5 degrees of freedom, scaled to variance 1.
  const heavy = () =>
    (random.normal() * Math.sqrt(3)) / Math.hypot(...Array.from({ length: 5 }, () => random.normal()));
  const days = (period, draw) =>
    Array.from({ length: 60 }, () => {
      const shares = Array.from({ length: 40 }, (_, index) => [`share${index + 1}`, 100 * draw()]);
      return { period, ...Object.fromEntries(shares) };
    });
  return { "returns.csv": [...days("calm", () => random.normal()), ...days("nervous", heavy)] };
}
