// Holds Partbook against the official manuals and texi2any. Needs ../shared, or PARTBOOK_SHARED.
// Usage: npm run conformance [-- html pictures isolation catalogs pdf info epub texinfo texinfo-suite book latex translations translation-update languages releases website words search source-links sound]
import { checkBook } from "./book.js";
import { checkCatalogs } from "./catalogs.js";
import { checkEpubs } from "./epub.js";
import { checkHtml } from "./html.js";
import { checkInfo } from "./info.js";
import { checkIsolation } from "./isolation.js";
import { checkLanguages } from "./languages.js";
import { checkLatex } from "./latex.js";
import { checkPdfs } from "./pdf.js";
import { checkPictures } from "./pictures.js";
import { checkReleases } from "./releases.js";
import { checkSearch } from "./search.js";
import { checkSound } from "./sound.js";
import { checkSourceLinks } from "./sourceLinks.js";
import { checkTexinfo } from "./texinfo.js";
import { checkTexinfoSuite } from "./texinfoSuite.js";
import { checkTranslations } from "./translations.js";
import { checkTranslationUpdate } from "./translationUpdate.js";
import { checkWebsite } from "./website.js";
import { checkWords } from "./words.js";

const parts = {
  html: checkHtml,
  pictures: checkPictures,
  isolation: checkIsolation,
  catalogs: checkCatalogs,
  pdf: checkPdfs,
  info: checkInfo,
  epub: checkEpubs,
  texinfo: checkTexinfo,
  "texinfo-suite": checkTexinfoSuite,
  book: checkBook,
  latex: checkLatex,
  translations: checkTranslations,
  "translation-update": checkTranslationUpdate,
  languages: checkLanguages,
  releases: checkReleases,
  website: checkWebsite,
  words: checkWords,
  search: checkSearch,
  "source-links": checkSourceLinks,
  sound: checkSound,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const faults = [];
for (const name of chosen) {
  if (!parts[name]) throw new Error(`there is no part "${name}"; there are ${Object.keys(parts).join(", ")}`);
  console.log(`\n== ${name}`);
  faults.push(...(await parts[name]()));
}
console.log(`\n${faults.map((fault) => `FAULT ${fault}\n`).join("")}${faults.length} faults`);
process.exitCode = Number(faults.length > 0);
