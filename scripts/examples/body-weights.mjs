export default function bodyWeights(random) {
  const recorded = (source, shareRounded) =>
    Array.from({ length: 160 }, () => {
      const step = random.uniform() < shareRounded ? 5 : 0.1;
      return { source, weight_kg: step * Math.round((75 + 9 * random.normal()) / step) };
    });
  return { "body-weights.csv": [...recorded("weighed", 0), ...recorded("asked", 0.7)] };
}
