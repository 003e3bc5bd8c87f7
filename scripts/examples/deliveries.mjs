export default function deliveries(random) {
  const driven = (planner, ringRoadShare) =>
    Array.from({ length: 1200 }, () => {
      const direct = 14 * Math.exp(0.25 * random.normal());
      const [detour, speedUp] = random.uniform() < ringRoadShare ? [1.4, 0.75] : [1, 1];
      return { planner, distance_km: direct * detour, minutes: speedUp * (6 + 1.3 * direct) + 2.5 * random.normal() };
    });
  return { "deliveries.csv": [...driven("old", 0), ...driven("new", 1 / 3)] };
}
