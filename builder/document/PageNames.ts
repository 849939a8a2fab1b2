/** Which names the disk that is to hold the pages cannot have. */
export interface NameLimits {
  ignoresCase?: boolean;
  /** Windows takes these names for devices, whatever extension follows. */
  reservesDevices?: boolean;
}

const device = /^(?:con|prn|aux|nul|(?:com|lpt)\d)$/i;

/** The names that are in use in one manual's folder. */
export class PageNames {
  private readonly holders = new Map<string, string>();

  constructor(
    private readonly limits: NameLimits = {},
    taken: readonly (string | undefined)[] = [],
  ) {
    for (const name of taken) if (name) this.claim(name);
  }

  /** The name in use that means the same file. */
  holderOf(name: string): string | undefined {
    return this.holders.get(this.keyOf(name));
  }

  /** False if the name is not to be had. */
  claim(name: string): boolean {
    if (this.holderOf(name) !== undefined || (this.limits.reservesDevices && device.test(name))) return false;
    this.holders.set(this.keyOf(name), name);
    return true;
  }

  private keyOf(name: string): string {
    return this.limits.ignoresCase ? name.toLowerCase() : name;
  }
}
