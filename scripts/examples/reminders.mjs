export default function reminders(random) {
  const patients = Array.from({ length: 400 }, (_, index) => {
    const reminder = index % 2 === 0 ? "text" : "letter";
    return { reminder, attended: random.uniform() < (reminder === "text" ? 0.86 : 0.72) ? "yes" : "no" };
  });
  return { "reminders.csv": patients };
}
