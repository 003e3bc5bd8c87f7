export default function greenhouse(random) {
  const plots = Array.from({ length: 300 }, () => {
    const temperature = 14 + 16 * random.uniform();
    const warmth = (temperature - 22) / 4;
    const surplus = random.normal();
    return {
      temperature,
      nitrogen: 20 + 2 * Math.sin(1.5 * warmth) + random.normal(),
      phosphorus: 12 + warmth ** 2 + surplus,
      potassium: 15 - 2 * Math.tanh(warmth) + random.normal(),
      growth: 30 - 1.5 * warmth ** 2 - surplus ** 2 + 0.7 * random.normal(),
    };
  });
  return { "greenhouse.csv": plots };
}
