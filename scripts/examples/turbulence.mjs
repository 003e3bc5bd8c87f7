export default function turbulence(random) {
  const gusts = (site, strength) =>
    Object.fromEntries(["x", "y", "z"].map((axis) => [`${site}_${axis}`, strength * random.normal()]));
  const days = Array.from({ length: 60 }, () => {
    const weather = Math.exp(0.7 * random.normal());
    return { ...gusts("mast", weather), ...gusts("buoy", weather), ...gusts("lab", 1.5) };
  });
  return { "turbulence.csv": days };
}
