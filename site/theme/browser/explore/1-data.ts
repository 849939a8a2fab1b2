// The scripts of this folder are joined in the order of their names, and load when a reader first explores an example.

/** `builder/project/exploration.ts` describes these. */
type SpotData = [left: number, top: number, width: number, height: number, from?: number, to?: number];
type Tone = [start: number, end: number, key: number, loudness: number];
type Light = [start: number, end: number, spot: number];

interface Piece {
  tones: Tone[];
  lights: Light[];
  midi: string;
}

interface Exploration {
  length: number;
  spots: SpotData[];
  notes: number;
  performances: Piece[];
}

const arrivedGroups = new Map<string, Exploration[]>();
const askedGroups = new Map<string, Promise<boolean>>();

Object.assign(window, {
  partbookExamples: (name: string, group: Exploration[]) => arrivedGroups.set(name, group),
});

/** `address` is a group's name and a place in it. */
async function explorationAt(address: string, load: ScriptLoader): Promise<Exploration | undefined> {
  const [name = "", index] = address.split(" ");
  const asked = askedGroups.get(name) ?? load(`lily/${name}.js`);
  askedGroups.set(name, asked);
  if (!(await asked)) askedGroups.delete(name);
  return arrivedGroups.get(name)?.[Number(index)];
}
