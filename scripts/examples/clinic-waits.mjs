export default function clinicWaits(random) {
  const usual = () => 20 * Math.exp(0.25 * random.normal());
  const waits = (rota, isHeldUp) =>
    Array.from({ length: 150 }, (_, patient) => ({
      rota,
      wait_min: usual() + (isHeldUp(patient) ? 20 + 25 * random.uniform() : 0),
    }));
  return { "clinic-waits.csv": [...waits("old", () => false), ...waits("new", (patient) => patient % 10 === 4)] };
}
