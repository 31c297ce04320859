/** The preprocessor options in a model file's first line: `// --+ options: -DRULE=1, nograph +--`. */
import { createUnsupportedFeatureError, type SourceLocation } from './syntax.ts';
import { parseKeywordSet } from './keywords.ts';

export interface MacroDirective {
  readonly directive: 'define' | 'includepath';
  readonly text: string;
  readonly location: SourceLocation;
}

const ignorableOptions = parseKeywordSet(`
  noclearall onlyclearglobals debug notmpterms savemacro onlymacro linemacro nolinemacro noemptylinemacro onlymodel
  nolog output language params_derivs_order nowarn notime transform_unary_ops json jsonstdout onlyjson jsonderivsimple
  warn_uninit console nograph nointeractive nopathchange nopreprocessoroutput mexext matlabroot parallel conffile
  parallel_slave_open_mode parallel_follower_open_mode parallel_test parallel_use_psexec nostrict fast
  minimal_workspace compute_xrefs stochastic use_dll nocommutativity`);

/**
 * Translates `-D` and `-I` in the first non-empty line into the equivalent macro directives.
 * @throws {AnalysisError} For any other option that is not known to be harmless, such as `exclude_eqs`.
 */
export function parseFirstLineOptions(source: string, file: string): MacroDirective[] {
  const [, emptyLines = '', list = ''] =
    /^([\r\n]*)[ \t\ufeff]*\/\/[ \t]*--\+[ \t]*options:([^\r\n]*?)\+--/.exec(source) ?? [];
  const location = { file, line: emptyLines.split(/\r\n?|\n/).length, column: 1 };
  return (list.match(/[^,\s]+/g) ?? []).flatMap((option): MacroDirective[] => {
    if (option.startsWith('-D')) return [{ directive: 'define', text: option.slice(2), location }];
    if (option.startsWith('-I')) return [{ directive: 'includepath', text: `"${option.slice(2)}"`, location }];
    const [name] = option.split('=');
    if (ignorableOptions.has(name)) return [];
    throw createUnsupportedFeatureError(location, `the first-line option ${name}`, 'Check its spelling, or remove it.');
  });
}
