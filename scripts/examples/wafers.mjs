export default function wafers(random) {
  const coated = (furnace, count, spread) =>
    Array.from({ length: count }, () => {
      const sites = Array.from({ length: 16 }, (_, site) => [
        `site_${site + 1}`,
        Math.round(500 + spread * random.normal()),
      ]);
      return { furnace, ...Object.fromEntries(sites) };
    });
  return { "wafers.csv": [...coated("east", 900, 20), ...coated("west", 600, 21)] };
}
