// The inputs of Texinfo's own tests, as files.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const hostile = /fuzz|crash|secur|segf/i;

/** A suite is a Perl list that it hands to `run_all`. This one prints each case's name, text and file. */
const lister = `sub run_all {
  for my $case (@{$_[1]}) {
    my $text = $case->[1] // '';
    utf8::encode($text) if utf8::is_utf8($text);
    print join("\\t", "$_[0]-$case->[0]", unpack('H*', $text), $case->[2]{test_file} // ''), "\\n";
  }
}
1;
`;

function* suiteCases(suites, folder) {
  const harness = join(folder, "harness");
  for (const [path, text] of [
    ["t/test_utils.pl", lister],
    ["Texinfo/ModulePath.pm", "sub Texinfo::XSLoader::XS_convert_enabled {}\n1;\n"],
  ]) {
    mkdirSync(join(harness, path, ".."), { recursive: true });
    writeFileSync(join(harness, path), text);
  }
  for (const suite of readdirSync(suites).filter((name) => name.endsWith(".t"))) {
    const listed = execFileSync("perl", [join(suites, suite)], { cwd: harness, maxBuffer: 1 << 26 });
    for (const line of `${listed}`.split("\n").filter(Boolean)) {
      const [name, hex, file] = line.split("\t");
      const path = join(suites, "input_files", file);
      if (hex || !file) yield { name, bytes: Buffer.from(hex, "hex") };
      else if (existsSync(path)) yield { name, bytes: readFileSync(path) };
    }
  }
}

/** Writes each distinct input into `folder`, beside all that they include, and returns their names. */
export function writeInputs(sources, folder) {
  const [suites, manuals] = ["tta/perl/t", "tta/tests"].map((path) => join(sources, path));
  rmSync(folder, { recursive: true, force: true });
  for (const path of ["input_files", "include"]) cpSync(join(suites, path), folder, { recursive: true });
  const cases = [...suiteCases(suites, folder)];
  for (const path of readdirSync(manuals, { recursive: true }).sort()) {
    if (!path.endsWith(".texi") || /(?:^|\/)(?:res|out)_/.test(path)) continue;
    cpSync(join(manuals, path), join(folder, basename(path)), { force: false });
    cases.push({ name: `tests-${path.slice(0, -5)}`, bytes: readFileSync(join(manuals, path)) });
  }
  const seen = new Set();
  return cases
    .filter(({ name, bytes }) => !hostile.test(name) && !seen.has(`${bytes}`) && seen.add(`${bytes}`))
    .map(({ name, bytes }) => {
      const plain = name.replace(/[^\w-]/g, "_");
      writeFileSync(join(folder, `${plain}.texi`), bytes);
      return plain;
    });
}
