export default function cultures(random) {
  const grown = (medium, batch, count) =>
    Array.from({ length: count }, (_, row) => ({
      medium,
      batch,
      size: 12 + (medium === "rich" ? (row % 2 ? 1.8 : -1.8) + 0.6 * random.normal() : random.normal()),
      granularity: 5 + random.normal(),
      brightness: (batch === "May" ? 8 : 8.7) + random.normal(),
    }));
  const counts = { plain: [55, 35], buffered: [35, 55], rich: [45, 45] };
  const rows = Object.entries(counts).flatMap(([medium, [may, june]]) => [
    ...grown(medium, "May", may),
    ...grown(medium, "June", june),
  ]);
  return { "cultures.csv": rows };
}
