import * as z from "zod";
import { houseProblems } from "./houseStyle.js";

const name = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u, "expected a name of letters, digits, - and _");
const path = z.string().min(1);
const scheme = z.enum(["texinfo", "lilypond"]);
const houseStyle = {
  options: z
    .string()
    .superRefine((text, context) => {
      for (const message of houseProblems(text)) context.addIssue({ code: "custom", message });
    })
    .optional(),
  settings: z
    .string()
    .regex(/^[^"\n]+$/, "expected the name of a file")
    .optional(),
};

/** Paths start at the configuration file's folder. */
export const configSchema = z.strictObject({
  version: z.literal(1, "expected 1, the only version of this file's format that this Partbook reads"),
  title: z.string().optional(),
  manuals: z.array(z.string().min(1)).optional(),
  sourceLanguage: z
    .string()
    .regex(/^[a-z]{2,3}(?:[-_]\w+)?$/, "expected a language code such as en")
    .optional(),
  includePaths: z.array(path).optional(),
  flags: z.record(z.string(), z.string()).optional(),
  split: z.enum(["node", "section", "chapter", "none"]).optional(),
  urlScheme: scheme.optional(),
  portableNames: z.boolean().optional(),
  externalManuals: z
    .record(z.string(), z.union([path, z.strictObject({ url: path, urlScheme: scheme.optional() })]))
    .optional(),
  engine: z
    .strictObject({
      path: path.optional(),
      options: z.array(z.string()).optional(),
      timeout: z.number().positive().max(86_400).optional(),
    })
    .optional(),
  music: z
    .strictObject({ ...houseStyle, manuals: z.record(z.string(), z.strictObject(houseStyle)).optional() })
    .optional(),
  songbook: z
    .strictObject({
      songs: z.array(path).min(1).optional(),
      paper: z.enum(["a4", "a5", "b6", "letter"]).optional(),
    })
    .optional(),
  css: z.array(path).optional(),
  lilypondFences: z.enum(["music", "listing"]).optional(),
  playback: z.boolean().optional(),
  search: z.boolean().optional(),
  searchLast: z.array(z.string().min(1)).optional(),
  translationNotices: z.boolean().optional(),
  translateExamples: z.boolean().optional(),
  pdfTemplate: path.optional(),
  snippets: z
    .array(
      z.strictObject({
        name,
        folder: path,
        title: z.string().optional(),
        tags: z.array(z.string()).optional(),
      }),
    )
    .optional(),
  regressionTests: z.array(z.strictObject({ name, folder: path, title: z.string().optional() })).optional(),
  publish: z
    .strictObject({
      baseUrl: z.url().optional(),
      redirects: z.record(z.string(), z.string()).optional(),
      htaccess: z.boolean().optional(),
    })
    .optional(),
});

export type Config = z.infer<typeof configSchema>;

/** The keys that an object at this path may have. */
export function keysAt(at: readonly PropertyKey[]): string[] {
  let schema: unknown = configSchema;
  for (const step of at) {
    if (schema instanceof z.ZodObject) schema = schema.shape[String(step)];
    else if (schema instanceof z.ZodArray) schema = schema.element;
    else if (schema instanceof z.ZodRecord) schema = schema.valueType;
    if (schema instanceof z.ZodOptional) schema = schema.unwrap();
    if (schema instanceof z.ZodUnion) schema = schema.options.at(-1);
  }
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}
