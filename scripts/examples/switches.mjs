export default function switches(random) {
  const readings = Array.from({ length: 120 }, () => {
    const [a, b] = [1000 * random.normal(), 1000 * random.normal()];
    return { a, b, c: Math.sign(a * b) * Math.abs(1000 * random.normal()) };
  });
  return { "switches.csv": readings };
}
