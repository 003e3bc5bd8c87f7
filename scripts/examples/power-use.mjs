export default function powerUse(random) {
  const days = Array.from({ length: 180 }, () => {
    const temperature = -2 + 36 * random.uniform();
    return { temperature_c: temperature, power_kwh: 120 + 0.2 * (temperature - 16) ** 2 + 14 * random.normal() };
  });
  return { "power-use.csv": days };
}
