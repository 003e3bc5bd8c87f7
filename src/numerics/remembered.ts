/** The same function, which works out its value once for each whole number, such as a group's size. */
export function remembered<Value>(valueOf: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, valueOf(key));
    return known.get(key)!;
  };
}
