/** The characters that source code has most of, the commonest first. */
const COMMON = ' etornsia\ncldup\'"mf().,hg:{}=y/b;wxSvk>TECO[]RAIP*LB-FN0M?D_<`j1HV|';

/** Gives the first offset of a text at or after `from`, or -1, as `indexOf` does. */
export type Locate = (content: string, from: number) => number;

const rarity = (character: string): number => (COMMON + character).indexOf(character);

/** A search stops wherever its first character stands, so this one starts from the text's rarest. */
export function locateText(text: string): Locate {
  const rarities = text.split('').map(rarity);
  const lead = rarities.reduce((best, it, index) => (it > (rarities[best] as number) ? index : best), 0);
  const tail = text.slice(lead);
  return (content, from) => {
    let at = content.indexOf(tail, from + lead);
    while (at !== -1 && !content.startsWith(text, at - lead)) at = content.indexOf(tail, at + 1);
    return at === -1 ? -1 : at - lead;
  };
}
