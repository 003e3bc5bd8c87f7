const DAY = 86_400_000;
const START = Date.UTC(2025, 1, 17);

export default function tickets(random) {
  const opened = (product, count, firstDay, days) =>
    Array.from({ length: count }, () => {
      const time = new Date(START + (firstDay + days * random.uniform()) * DAY);
      return { opened: time.toISOString().slice(0, 16).replace("T", " "), product };
    });
  const rows = [...opened("web", 280, 0, 56), ...opened("app", 280, 0, 56), ...opened("app", 70, 21, 7)];
  return { "tickets.csv": rows.sort((a, b) => (a.opened < b.opened ? -1 : 1)) };
}
