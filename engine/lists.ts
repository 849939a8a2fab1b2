/** In the order of their first items. */
export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The first of those with the highest worth. */
export function best<Item>(items: readonly Item[], worthOf: (item: Item) => number): Item | undefined {
  const worths = items.map(worthOf);
  return items[worths.indexOf(worths.reduce((a, b) => Math.max(a, b), -Infinity))];
}
