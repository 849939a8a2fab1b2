/** LilyPond takes any start of a long option that is not ambiguous. */
const includeFlag = /^(?:-I(.*)|--inc(?:l(?:u(?:de?)?)?)?(?:=(.*))?)$/s;

/** Takes the folders of `-I` out of the engine's options, since each example has a search path of its own. */
export function splitFlags(options: readonly string[]): { flags: string[]; folders: string[] } {
  const flags: string[] = [];
  const folders: string[] = [];
  for (let index = 0; index < options.length; index++) {
    const option = options[index] as string;
    const match = includeFlag.exec(option);
    if (match) folders.push(match[1] || match[2] || (options[++index] ?? "."));
    else flags.push(option);
  }
  return { flags, folders };
}
