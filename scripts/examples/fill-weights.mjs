export default function fillWeights(random) {
  const filled = (nozzle, sputters) =>
    Array.from({ length: 400 }, () => {
      const spread = random.uniform() < sputters ? 4 : 1;
      return { nozzle, weight_g: 250 + spread * random.normal(), level_mm: 80 + spread * random.normal() };
    });
  return { "fill-weights.csv": [...filled("new", 0), ...filled("worn", 0.15)] };
}
