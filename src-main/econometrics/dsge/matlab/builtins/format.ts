/** Numbers as text, as `sprintf` and `num2str` write them. Code builds statements for `eval` from these. */
import { reserveElements } from '../budget.ts';
import { createSubsetError } from '../errors.ts';
import { toArray, toScalar, toText, type Value } from '../values.ts';

const padExponent = (text: string): string => text.replace(/e([-+])(\d)$/, 'e$10$2');

function formatNumber(value: number, conversion: string, precision = 6): string {
  if (!Number.isFinite(value)) return String(value).replace('inity', '');
  const digits = Math.min(precision, 99);
  if (conversion === 'f') return value.toFixed(digits);
  if (conversion === 'e') return padExponent(value.toExponential(digits));
  if (conversion !== 'g') return Number.isInteger(value) ? String(value) : formatNumber(value, 'e', precision);
  const significant = Math.max(1, digits);
  const exponent = Number(value.toExponential(significant - 1).split('e')[1]);
  const isFixed = exponent >= -4 && exponent < significant;
  const text = formatNumber(value, isFixed ? 'f' : 'e', significant - 1 - (isFixed ? exponent : 0));
  return text.replace(/(\.\d*?)0*(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

const escapes: ReadonlyMap<string, string> = new Map(
  Object.entries({ '\\n': '\n', '\\t': '\t', '\\\\': '\\', '%%': '%' }),
);

/** The template is repeated until the arguments are used up. */
export function formatTemplate(template: string, args: readonly Value[]): string {
  const queue = args.flatMap<string | number>((arg) => (typeof arg === 'string' ? [arg] : [...toArray(arg).data]));
  const parts = template.split(/(%%|\\[nt\\]|%[-+ 0#]{0,5}\d{0,3}(?:\.\d{1,3})?[a-zA-Z])/);
  let [text, next] = ['', 0];
  do {
    const first = next;
    for (const part of parts) {
      const [, flags = '', width = '', precision, conversion] =
        /^%([-+ 0#]*)(\d*)(?:\.(\d+))?([a-zA-Z])$/.exec(part) ?? [];
      if (conversion && next >= queue.length && next > 0) return text;
      let field = escapes.get(part) ?? part;
      if (conversion) {
        const item = queue[next++] ?? '';
        const isCharacter = /[sc]/.test(conversion) && Number.isInteger(item);
        if (!/[diufegsc]/i.test(conversion)) throw createSubsetError(`the MATLAB format %${conversion}`);
        if (typeof item === 'string') field = item;
        else if (isCharacter) field = String.fromCharCode(item);
        else
          field =
            (flags.includes('+') && item >= 0 ? '+' : '') +
            formatNumber(item, conversion.toLowerCase(), precision ? Number(precision) : undefined);
        const padding = flags.includes('0') && !field.startsWith('-') ? '0' : ' ';
        field = flags.includes('-') ? field.padEnd(Number(width)) : field.padStart(Number(width), padding);
      }
      reserveElements(field.length);
      text += field;
    }
    if (next === first) break;
  } while (next < queue.length);
  reserveElements(text.length);
  return text;
}

/** `num2str`. Without a format it keeps four decimals, or five significant digits. */
export function convertNumberToText(value: Value, format?: Value): string {
  if (typeof value === 'string') return value;
  if (typeof format === 'string') return formatTemplate(toText(format), [value]).trim();
  const formatElement = (x: number): string => {
    if (format !== undefined) return formatNumber(x, 'g', Math.max(1, Math.floor(toScalar(format)) || 1));
    if (Number.isInteger(x)) return String(x);
    return formatNumber(x, 'g', Math.min(16, Math.max(5, Math.floor(Math.log10(Math.abs(x))) + 5)));
  };
  if (typeof value === 'number') return formatElement(value);
  const { rows, data } = toArray(value);
  if (rows > 1) throw createSubsetError('num2str of a MATLAB array with several rows');
  reserveElements(data.length, 20);
  return Array.from(data, formatElement).join('  ');
}
