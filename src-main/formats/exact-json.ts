/**
 * JSON that preserves typed arrays, NaN, infinities and −0. The tags must not change: exported scripts contain them.
 */

const encodeNumber = (value: number): number | string | null =>
  Number.isNaN(value) ? null : Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value);

function encodeValue(value: unknown): unknown {
  if (value instanceof Float64Array) return { $doubles: Array.from(value, encodeNumber) };
  if (value instanceof Int32Array) return { $integers: Array.from(value) };
  if (value instanceof Uint8Array) return { $bytes: Buffer.from(value).toString('base64') };
  return typeof value === 'number' && encodeNumber(value) !== value ? { $number: encodeNumber(value) } : value;
}

export function toExactJson(value: unknown): string {
  // The replacer receives a Buffer after `toJSON` has converted it, so the original is read from `this[key]`.
  return JSON.stringify(value, function (this: Record<string, unknown>, key) {
    return encodeValue(this[key]);
  });
}

const decodeNumber = (value: unknown): number => (value === null ? NaN : Number(value));

function decodeValue(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { $doubles, $integers, $bytes, $number } = value as Record<string, unknown>;
  if (Array.isArray($doubles)) return Float64Array.from($doubles, decodeNumber);
  if (Array.isArray($integers)) return Int32Array.from($integers, decodeNumber);
  if (typeof $bytes === 'string') return new Uint8Array(Buffer.from($bytes, 'base64'));
  return $number === undefined ? value : decodeNumber($number);
}

/** @throws {SyntaxError} If the text is not JSON. */
export function fromExactJson(text: string): unknown {
  return JSON.parse(text, decodeValue);
}
