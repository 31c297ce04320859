/** The terms that economists search for and agencies' titles leave out. Each pattern matches a title or a usual code. */
const patternsByTerm = {
  'inflation prices':
    /(?<!(?:house|home|stock|share) )price (?:index|deflator)|consumer price|producer price|\bHICP|(?:^|\()(?:CPI|PPI(?!NS)|PCEPI|WP[SU]|CU[SU]R)|CTPI\b|RG3[QM]|\b(?:GDPDEF|IPDBS)\b/i,
  unemployment: /\b(?:UNRATE|UEMP)/,
  'employment jobs': /all employees|\b(?:PAYEMS|CE16OV|USPRIV|MANEMP)\b/i,
  'interest rate yield': /federal funds|treasury bill|constant maturity|\b(?:FEDFUNDS|TB\dMS|D?GS\d+)\b/i,
  'exchange rate currency': /\bEX(?:US[A-Z]{2}|[A-Z]{2}US)x?\b|\bTWEX/,
  'output growth': /^GDPC?1?\b|\b(?:real gross domestic product|industrial production|INDPRO)\b/i,
};

/** Separated by spaces. */
export function listEconomicTerms(name: string, description = ''): string {
  const entries = Object.entries(patternsByTerm).filter(([, pattern]) => pattern.test(`${name} ${description}`));
  return entries.map(([terms]) => terms).join(' ');
}
