export default function coating(random) {
  // Each setting is a departure from its target, in units of its own tolerance.
  const lens = () => {
    const [thickness, temperature, humidity] = [random.normal(), random.normal(), random.normal()];
    return { thickness, temperature, humidity, reflectance: 4 + Math.cos(5 * thickness) + 0.2 * random.normal() };
  };
  return { "coating.csv": Array.from({ length: 800 }, lens) };
}
