/** An expression in TeX, with the brackets that its meaning needs and no others. */
import type { BinaryOperator, Expression } from '../language/syntax.ts';

type Binary = Extract<Expression, { kind: 'binary' }>;

/** The TeX of a name, `shift` periods away. */
export type NameFormatter = (name: string, shift: number) => string;

/** The precedence of a fragment's outermost operator; a higher one binds more tightly. */
const precedence = { comparison: 0, sum: 1, product: 2, fraction: 3, power: 4, atom: 5 } as const;

interface Fragment {
  readonly tex: string;
  readonly precedence: number;
  /** Whether it is a product with a minus sign in front. */
  readonly isNegated?: boolean;
}

const relations: Partial<Record<BinaryOperator, string>> = { '<=': '\\le', '>=': '\\ge', '==': '=', '!=': '\\ne' };

const parenthesise = (tex: string): string => `\\left(${tex}\\right)`;
const formatOperand = ({ tex, precedence: binds }: Fragment, minPrecedence: number): string =>
  binds < minPrecedence ? parenthesise(tex) : tex;

function typesetNumber(value: number): Fragment {
  if (!Number.isFinite(value))
    return { tex: Number.isNaN(value) ? '\\mathrm{NaN}' : '\\infty', precedence: precedence.atom };
  const [digits, exponent] = String(value).split('e');
  if (exponent === undefined) return { tex: digits, precedence: value < 0 ? precedence.sum : precedence.atom };
  return { tex: `${digits} \\times 10^{${Number(exponent)}}`, precedence: precedence.product };
}

function typesetCall(name: string, operands: readonly Fragment[]): Fragment {
  const inner = operands.map(({ tex }) => tex).join(', ');
  if (name === 'abs') return { tex: `\\left|${inner}\\right|`, precedence: precedence.atom };
  if (name === 'sqrt') return { tex: `\\sqrt{${inner}}`, precedence: precedence.power };
  if (name === 'steady_state') return { tex: `${parenthesise(inner)}_{\\mathrm{ss}}`, precedence: precedence.atom };
  return { tex: `\\operatorname{${name.replaceAll('_', '\\_')}}${parenthesise(inner)}`, precedence: precedence.power };
}

function typesetBinary(operator: BinaryOperator, left: Fragment, right: Fragment): Fragment {
  switch (operator) {
    case '+':
    case '-': {
      const minPrecedence = operator === '-' || right.tex.startsWith('-') ? precedence.product : precedence.sum;
      return {
        tex: `${formatOperand(left, precedence.sum)} ${operator} ${formatOperand(right, minPrecedence)}`,
        precedence: precedence.sum,
      };
    }
    case '*': {
      // −a·b is read as (−a)·b, and needs no brackets to mean the same.
      const second = formatOperand(right, precedence.product);
      const separator = /^(\{?\d|\\frac\{\d)/.test(second) ? ' \\cdot ' : '\\,';
      const tex = (left.isNegated ? left.tex : formatOperand(left, precedence.product)) + separator + second;
      return left.isNegated ? { ...left, tex } : { tex, precedence: precedence.product };
    }
    case '/':
      return { tex: `\\frac{${left.tex}}{${right.tex}}`, precedence: precedence.fraction };
    case '^': {
      const base =
        left.precedence === precedence.atom && !left.tex.includes('^') ? `{${left.tex}}` : parenthesise(left.tex);
      return { tex: `${base}^{${right.tex}}`, precedence: precedence.power };
    }
    default: {
      const relation = `${formatOperand(left, precedence.sum)} ${relations[operator] ?? operator} ${formatOperand(right, precedence.sum)}`;
      return { tex: relation, precedence: precedence.comparison };
    }
  }
}

function typesetNode(root: Expression, formatName: NameFormatter): Fragment {
  // A long sum is a left-deep tree. It is traversed iteratively, so that its length cannot overflow the stack.
  const spine: Binary[] = [];
  let first = root;
  for (; first.kind === 'binary'; first = first.left) spine.push(first);
  return spine.reduceRight(
    (left, { operator, right }) => typesetBinary(operator, left, typesetNode(right, formatName)),
    typesetTerm(first, formatName),
  );
}

function typesetTerm(term: Exclude<Expression, Binary>, formatName: NameFormatter): Fragment {
  switch (term.kind) {
    case 'number':
      return typesetNumber(term.value);
    case 'symbol':
      return { tex: formatName(term.name, term.shift), precedence: precedence.atom };
    case 'negation':
      return {
        tex: `-${formatOperand(typesetNode(term.operand, formatName), precedence.product)}`,
        precedence: precedence.sum,
        isNegated: true,
      };
    case 'call':
      return typesetCall(
        term.name,
        term.operands.map((each) => typesetNode(each, formatName)),
      );
  }
}

/** One side of an equation. */
export function typesetExpression(expression: Expression, formatName: NameFormatter): string {
  return formatOperand(typesetNode(expression, formatName), precedence.sum);
}
