import { baseLanguage } from "../../builder/document/words.js";
import { wordsIn } from "./wordsIn.js";

/** The words that make a question of a subject. Manuals seldom ask, so they would pass for rare. Model-written. */
const fillers: Record<string, string> = {
  ca: "com què per on quan quin jo em meu meva puc vull fer faig és un una el la els les de en amb i o a",
  cs: "jak co proč kde kdy který já můj moje mohu můžu chci udělat lze je se a nebo v na s z do pro",
  de: `wie was warum wo wann welche ich man mein meine meinen kann will möchte mache machen ist sind wird
    ein eine einen einem einer der die das den dem des und oder in im zu mit von für auf`,
  en: `how what why where when which i me my you it can could should do does want need make get is are be there
    a an the this that and or to of in on at for with from`,
  es: "cómo qué por dónde cuándo cuál yo me mi mis puedo quiero hacer hago se es un una el la los las de del en con para y o a",
  fr: `comment que quoi pourquoi où quand quel quelle je j on mon ma mes peux puis peut veux faire est ce
    un une le la les l de d des du en dans sur avec pour et ou à`,
  hu: "hogyan hogy mi mit miért hol mikor melyik én lehet tudok akarok van egy a az és vagy",
  it: "come cosa che perché dove quando quale io mio mia posso voglio fare faccio si è un uno una il lo la i gli le di in con per e o a",
  ja: "どうやって どのように どうすれば なぜ には するには したい ですか ますか とは 方法",
  nl: "hoe wat waarom waar wanneer welke ik je mijn kan wil maak maken is zijn een de het en of in op van met voor te",
  pt: "como que por onde quando qual eu meu minha posso quero fazer faço se é um uma o a os as de do da em no na com para e ou",
  tr: "nasıl ne neden nerede hangi ben benim yapılır yaparım istiyorum mi mı bir bu ve veya ile için",
  zh: "如何 怎么 怎样 什么 为什么 哪里 可以 我想",
};

/** None for another language, whose words then weigh by their counts alone. */
export function fillersOf(language: string): string[] {
  return wordsIn(fillers[baseLanguage(language)] ?? "");
}
