import { cases } from '../cases.ts';
import { trend } from '../policy/cases.ts';

function addBlock(text: string, entries: string) {
  return text.replace(
    /^estimation\(/m,
    `heteroskedastic_shocks;\n${entries}\nend;\nestimation(heteroskedastic_filter, `,
  );
}

const smetsWoutersEntries = `var eta_r; periods 102:106 110; scales 3 0.5;
var eta_b; periods 45 104 200:202; values 0.1 0.9 0.4;`;

/** The sample starts at observation 43, and ends before the last range does. */
const featuresEntries = `var e_x; periods 60:62 140:150; scales 4 2;
var e_u; periods 61 90; values 0.9 0.05;`;

/** Between them they take every path through the filter. */
export const heteroskedasticCases = {
  'as many shocks as series': { text: addBlock(cases['Smets-Wouters'].text, smetsWoutersEntries), gaps: false },
  'correlated shocks and a measurement error': { text: addBlock(cases.features.text, featuresEntries), gaps: false },
  'a shock that is switched off, and gaps': {
    text: addBlock(cases.features.text, 'var e_x; periods 70:75; scales 0;'),
    gaps: true,
  },
  'a shock that has a variance only in the block': {
    text: addBlock(trend.replace('var e_level; stderr 0.3;', ''), 'var e_level; periods 50:52; values 2;'),
    gaps: false,
  },
  'a wide start': { text: addBlock(cases['features, demeaned, wide start, gaps'].text, featuresEntries), gaps: true },
  'a diffuse start': { text: addBlock(trend, 'var e_level; periods 44 80:82; scales 5 3;'), gaps: false },
};
