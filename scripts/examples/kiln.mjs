export default function kiln(random) {
  let [heat, air] = [0, 0];
  const days = Array.from({ length: 560 }, (_, day) => {
    [heat, air] = [0.3 * heat + random.normal(), 0.3 * air + random.normal()];
    return {
      date: new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
      temperature_c: Math.round(10 * (940 + 4 * heat + (day < 200 ? 0 : 8))) / 10,
      oxygen_pct: Math.round(100 * (3.2 + 0.25 * air + (day < 380 ? 0 : 0.35))) / 100,
    };
  });
  return { "kiln.csv": days };
}
