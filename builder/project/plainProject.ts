/** A project as plain data, for another thread. */
import { type LilyPondSettings, lilypondPreset } from "./lilypond/preset.js";
import type { Project } from "./Project.js";

export type PlainProject = Omit<Project, "preset"> & { settings?: object };

export function toPlainProject({ preset, ...project }: Project): PlainProject {
  return { ...project, settings: preset?.settings };
}

export function fromPlainProject({ settings, ...project }: PlainProject): Project {
  return { ...project, preset: settings && lilypondPreset(project, settings as LilyPondSettings) };
}
