/** Dynare's language as the editor colours and completes it. What a text means is for the application to say. */
import { completeAnyWord, type Completion, type CompletionSource } from '@codemirror/autocomplete';
import { StreamLanguage, syntaxTree, type StringStream } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import type { ModelNames, ModelSymbol } from '../../../../src-main/contract/model-operations.ts';

const splitOnWhitespace = (text: string): string[] => text.trim().split(/\s+/);

const keywords = splitOnWhitespace(`
  var varexo varexo_det parameters predetermined_variables model_local_variable model end initval endval histval
  steady_state_model shocks stderr corr varobs observation_trends estimated_params estimated_params_init
  estimated_params_bounds steady check resid stoch_simul estimation identification forecast shock_decomposition
  shock_groups calib_smoother model_diagnostics`);

const functions = splitOnWhitespace(`
  exp log ln log10 sqrt cbrt abs sign sin cos tan asin acos atan sinh cosh tanh max min normcdf normpdf erf steady_state
  beta_pdf gamma_pdf normal_pdf uniform_pdf weibull_pdf inv_gamma_pdf inv_gamma1_pdf inv_gamma2_pdf`);

/** By the name of a highlighting tag, in the order in which they are tried. */
const patterns = [
  ['comment', /^(?:\/\/|%).*/],
  ['meta', /^@#(?:[^/]|\/(?![/*]))*|^@\{[^}]*\}?/],
  ['string', /^(?:'[^']*'|"[^"]*"|\$[^$]*\$)/],
  ['number', /^(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/i],
  ['keyword', /^#/],
] as const;

interface State {
  inComment: boolean;
}

function readToken(stream: StringStream, state: State, getTag: (word: string) => string | null): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  for (const [tag, pattern] of patterns) if (stream.match(pattern)) return tag;
  if (stream.match(/^[A-Za-z_]\w*/)) return getTag(stream.current());
  if (!stream.eatSpace()) stream.next();
  return null;
}

function createCompletionSource(names: ModelNames | undefined): CompletionSource {
  const toCompletions = (symbols: readonly ModelSymbol[] = [], kind: string): Completion[] =>
    symbols.map(({ name, longName }) => ({ label: name, detail: longName ? `${kind}: ${longName}` : kind, boost: 1 }));
  const options = [
    ...toCompletions(names?.variables, 'variable'),
    ...toCompletions(names?.shocks, 'shock'),
    ...toCompletions(names?.parameters, 'parameter'),
    ...[...keywords, ...functions].map((label) => ({ label })),
  ];
  return (context) => {
    const word = context.matchBefore(/\w+/);
    const { name } = syntaxTree(context.state).resolveInner(context.pos, -1);
    if (['comment', 'string', 'number'].includes(name)) return null;
    if (!context.explicit && (!word || word.text.length < 2)) return null;
    // Until the text has been read once, its own words are the best guess.
    return names ? { from: word?.from ?? context.pos, options, validFor: /^\w*$/ } : completeAnyWord(context);
  };
}

/** @param names Those of the last text that could be read. */
export function createDynareLanguage(names: ModelNames | undefined): Extension {
  const declared = new Map([
    ...(names?.variables ?? []).map(({ name }) => [name, 'variableName'] as const),
    ...(names?.shocks ?? []).map(({ name }) => [name, 'labelName'] as const),
    ...(names?.parameters ?? []).map(({ name }) => [name, 'propertyName'] as const),
  ]);
  const builtIn = new Map([
    ...keywords.map((word) => [word, 'keyword'] as const),
    ...functions.map((word) => [word, 'atom'] as const),
  ]);
  const getTag = (word: string): string | null => declared.get(word) ?? builtIn.get(word.toLowerCase()) ?? null;
  return StreamLanguage.define<State>({
    name: 'dynare',
    startState: () => ({ inComment: false }),
    token: (stream, state) => readToken(stream, state, getTag),
    languageData: {
      commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
      autocomplete: createCompletionSource(names),
    },
  });
}
