const QUALITIES = ["aroma", "body", "bitterness", "sweetness", "astringency", "colour", "finish", "freshness"];

export default function tastingPanel(random) {
  const scored = (spread) => Object.fromEntries(QUALITIES.map((quality) => [quality, 50 + spread * random.normal()]));
  return { "tasting-panel.csv": Array.from({ length: 14 }, (_, taster) => scored(taster % 7 === 4 ? 15 : 5)) };
}
