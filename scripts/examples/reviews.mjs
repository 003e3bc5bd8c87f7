export default function reviews(random) {
  const rows = Array.from({ length: 240 }, () => {
    const stars = 1 + random.integer(5);
    const keenness = 0.2 + 0.1 * (stars - 3) ** 2;
    const photos = Array.from({ length: 3 }, () => random.uniform() < keenness).filter(Boolean).length;
    return { stars, photos, verified: Number(random.uniform() < 0.7) };
  });
  return { "reviews.csv": rows };
}
