import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../../engine/errors.js";
import { filesOf } from "../output/manifest.js";
import {
  digestAt,
  hasFile,
  isFree,
  isOwnPath,
  occupantOf,
  type Plan,
  planChanges,
  type Survey,
} from "../output/ownership.js";
import { type BrokenLink, brokenLinks } from "./checkLinks.js";
import { inFolder, ledgerOf, type Published, publishedName, readPublished, serverFiles } from "./manifest.js";
import { meanwhile } from "./meanwhile.js";
import { partsOf, renderedPages } from "./parts.js";
import { type Publishing, pathsConcerned, type Site, Stage } from "./stage.js";
import type { Target } from "./Target.js";

/** These files lead readers to others. */
const leading = /\.html$|(?:indexes\.js|terms\.js|versions\.js)$/;

/** One run's changes at a target: planned from a survey, checked, and only then made. */
export class Transfer {
  readonly plan: Plan;
  readonly unchanged: number;

  /** Throws if something of the owner's is in the way. */
  private constructor(
    private readonly target: Target,
    private readonly publishing: Publishing,
    private readonly before: Published,
    private readonly survey: Survey,
    private readonly stage: Stage,
    force: boolean | undefined,
  ) {
    const ledger = ledgerOf(before);
    const theirs = serverFiles.filter((path) => {
      const wanted = stage.sources.get(path)?.digest;
      return wanted && !isFree(survey, ledger, path) && digestAt(survey, path) !== wanted;
    });
    for (const path of theirs) stage.withdraw(path);
    const wanted = new Map([...stage.sources].map(([path, { digest }]) => [path, digest]));
    const after = ledgerOf(stage.next);
    const stale = [...ledger.keys()].filter((path) => !after.has(path) && !theirs.includes(path));
    this.plan = planChanges(survey, ledger, { wanted, stale, staying: after.keys() }, force);
    this.plan.notes.push(
      ...theirs.map((path) => `${path} at the target is not as Partbook left it, so it stays as it is`),
    );
    this.unchanged = wanted.size - this.plan.write.length;
  }

  static async prepare(
    target: Target,
    publishing: Publishing,
    before: Published,
    scratch: string,
    force?: boolean,
  ): Promise<Transfer> {
    const likely = (path: string): string => {
      const places = publishing.sites.flatMap((site) =>
        site.folders.map((folder) => ({ site, start: inFolder(folder, "") })),
      );
      const [place] = places
        .filter(({ start }) => path.startsWith(start))
        .sort((a, b) => b.start.length - a.start.length);
      return join(place?.site.folder ?? publishing.sites[0]?.folder ?? "", path.slice(place?.start.length));
    };
    const survey = await target.survey([publishedName, ...pathsConcerned(publishing, before)], likely);
    if (JSON.stringify(readPublished(survey)) !== JSON.stringify(before))
      throw new SetupError(
        `nothing was changed, because another run published to ${target.name} during this build`,
      );
    return new Transfer(
      target,
      publishing,
      before,
      survey,
      new Stage(join(scratch, "stage"), publishing, before, survey),
      force,
    );
  }

  /** In the site as it will stand. Of the pages that stay, only the links count that this run would break. */
  async brokenLinks(): Promise<BrokenLink[]> {
    const { publishing, stage, survey, plan } = this;
    const atTarget = (pick: (site: Site) => string[]): string[] =>
      publishing.sites.flatMap((site) => pick(site).map((path) => inFolder(site.folders[0] ?? "", path)));
    const changing = new Set([...plan.write, ...plan.remove]);
    const made = new Set(atTarget((site) => renderedPages(site.made)));
    const staying = atTarget(({ kept }) => filesOf(kept)).filter((path) => hasFile(survey, path));
    const files = new Set([...stage.sources.keys(), ...staying]);
    const pages = atTarget((site) => renderedPages({ ...site.kept, ...site.made })).filter((page) =>
      files.has(page),
    );
    const read = (page: string): Buffer => {
      const file = stage.sources.get(page)?.file;
      return file ? readFileSync(file) : survey.read(page);
    };
    const broken = brokenLinks(pages, files, read).filter(
      ({ page, path }) => made.has(page) || changing.has(path),
    );
    // The rest may be the owner's files, or another version's.
    const unknown = [...new Set(broken.map(({ path }) => path))].filter(
      (path) => isOwnPath(path) && !files.has(path) && !changing.has(path),
    );
    const around = unknown.length ? await this.target.survey(unknown) : survey;
    const found = new Set(
      unknown.filter((path) => {
        const occupant = occupantOf(around, path);
        return occupant?.path === path || occupant?.kind === "link";
      }),
    );
    return broken.filter(({ path }) => !found.has(path));
  }

  /** What pages use goes first, then new pages, then those that may link to them; nothing is removed before the end. */
  async carryOut(): Promise<void> {
    const { target, publishing, before, survey, stage } = this;
    const { clear, write, remove } = this.plan;
    if (write.length + remove.length === 0 && JSON.stringify(before) === JSON.stringify(stage.next)) return;
    const sendManifest = (published: Published): Promise<void> =>
      target.send(new Map([[publishedName, stage.scratchFile(`${JSON.stringify(published)}\n`)]]));
    const found = new Map(write.map((path) => [path, digestAt(survey, path)]));
    const turn = (path: string): number => (leading.test(path) ? (found.get(path) ? 2 : 1) : 0);
    await sendManifest(
      meanwhile(before, stage.next, found, (release) => partsOf(release, publishing.project)),
    );
    await target.remove(clear);
    for (const own of [0, 1, 2]) {
      const paths = write.filter((path) => turn(path) === own);
      await target.send(new Map(paths.map((path) => [path, stage.sources.get(path)?.file as string])));
    }
    await target.remove(remove);
    await sendManifest(stage.next);
    await target.commit?.(`Publish ${publishing.version ?? "the manuals"}\n`);
  }
}
