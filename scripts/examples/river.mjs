export default function river(random) {
  let [nitrate, flow] = [0, 0];
  const days = Array.from({ length: 360 }, (_, day) => {
    [nitrate, flow] = [0.7 * nitrate + random.normal(), 0.7 * flow + random.normal()];
    return {
      date: new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10),
      weir: day < 180 ? "standing" : "removed",
      nitrate: 9 + nitrate,
      flow: 14 + flow,
    };
  });
  return { "river.csv": days };
}
