export default function addresses(random) {
  const anywhere = (status) => ({ status, east_km: 10 * random.uniform(), north_km: 10 * random.uniform() });
  const nearSource = () => ({
    status: "case",
    east_km: 7 + 0.6 * random.normal(),
    north_km: 3 + 0.6 * random.normal(),
  });
  const controls = Array.from({ length: 360 }, () => anywhere("control"));
  const cases = Array.from({ length: 240 }, (_, row) => (row % 4 === 0 ? nearSource() : anywhere("case")));
  return { "addresses.csv": [...controls, ...cases] };
}
