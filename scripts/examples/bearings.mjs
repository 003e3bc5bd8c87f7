export default function bearings(random) {
  const made = (line, correlation) =>
    Array.from({ length: 150 }, () => {
      const [first, second] = [random.normal(), random.normal()];
      const width = correlation * first + Math.sqrt(1 - correlation ** 2) * second;
      return { line, diameter_mm: 22 + 0.2 * first, width_mm: 7 + 0.2 * width };
    });
  return { "bearings.csv": [...made("old", 0), ...made("new", 0.9)] };
}
