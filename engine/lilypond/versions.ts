let collator: Intl.Collator | undefined;

/** Whether `version` is earlier than `wanted`. */
export function isOlder(version: string, wanted: string): boolean {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(version, wanted) < 0;
}

/** Whether `version` belongs to an earlier series (2.24, 2.25, ...) than `wanted`. */
export function isOlderSeries(version: string, wanted: string): boolean {
  const series = (text: string): string => text.split(".").slice(0, 2).join(".");
  return isOlder(series(version), series(wanted));
}
