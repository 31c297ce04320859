import katex from 'katex';
import { expect, test } from 'vitest';
import { Lexer } from '../../../../src-main/econometrics/dsge/language/lexer.ts';
import { parseExpression } from '../../../../src-main/econometrics/dsge/language/parse-expression.ts';
import { typesetExpression } from '../../../../src-main/econometrics/dsge/typesetting/expression.ts';
import { addTimeSubscript, typesetName } from '../../../../src-main/econometrics/dsge/typesetting/names.ts';

const { raw } = String;

function expectTex(tex: string, expected: string) {
  expect(tex.replace(/\\left|\\right/g, '').replaceAll('\\,', ' ')).toBe(expected);
  expect(() => katex.renderToString(tex)).not.toThrow();
}

test.for([
  ['a - (b - c)', 'a - (b - c)'],
  ['a + (b - c)', 'a + b - c'],
  ['(a + b)*c', '(a + b) c'],
  ['a*-b', 'a (-b)'],
  ['a + -b*c', 'a + (-b c)'],
  ['-(a + b)*c', '-(a + b) c'],
  ['(-a + b)*c', '(-a + b) c'],
  ['-a^2', '-{a}^{2}'],
  ['(-a)^2', '(-a)^{2}'],
  ['(a^b)^c', '({a}^{b})^{c}'],
  ['(a/b)^(1 - c)', raw`(\frac{a}{b})^{1 - c}`],
  ['a/b*c', raw`\frac{a}{b} c`],
  ['a/(b*c)', raw`\frac{a}{b c}`],
  ['2*3^a', raw`2 \cdot {3}^{a}`],
  ['2*(1/2)', raw`2 \cdot \frac{1}{2}`],
  ['1e-8^a', raw`(1 \times 10^{-8})^{a}`],
  ['a*(b >= c)', raw`a (b \ge c)`],
  ['a == b', '(a = b)'],
  ['log(a)^2 + abs(b)', raw`(\operatorname{log}(a))^{2} + |b|`],
])('%s keeps its meaning in TeX', ([text, expected]) => {
  const expression = parseExpression(new Lexer(text, 'test.mod'), (name) => name.length === 1);
  expectTex(
    typesetExpression(expression, (name) => name),
    expected,
  );
});

test.for([
  ['rho_a', raw`\rho_{a}`],
  ['pi_bar', raw`\bar{\pi}`],
  ['c1', 'c_{1}'],
  ['wage_bill', raw`\mathit{wage}_{\mathit{bill}}`],
  ['_x_', raw`\mathit{\_x\_}`],
])('the name %s is typeset without a TeX name', ([name, expected]) => expectTex(typesetName({ name }), expected));

test.for([
  ['k^s', -1, 'k^s_{t-1}'],
  ['y_f', 1, 'y_{f,t+1}'],
  ['y_t', 2, 'y_{t+2}'],
  ['y_f^*', 0, '{y_f^*}_{t}'],
] as const)('%s takes a date', ([tex, shift, expected]) => expectTex(addTimeSubscript(tex, shift), expected));
