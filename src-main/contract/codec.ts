import { decode, encode, Encoder, ExtensionCodec } from '@msgpack/msgpack';

/** MessagePack with two extension types, which the project file depends on: never renumber them. */
const typedArrays = [
  { type: 1, Kind: Float64Array },
  { type: 2, Kind: Int32Array },
];

const extensionCodec = new ExtensionCodec();
for (const { type, Kind } of typedArrays) {
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Kind ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // The copy aligns the bytes.
    decode: (bytes) => new Kind(new Uint8Array(bytes).buffer),
  });
}

/** Plain objects, arrays, text, numbers (NaN too), `Uint8Array`, `Int32Array` and `Float64Array`, exactly. */
export function pack(value: unknown): Uint8Array {
  return encode(value, { extensionCodec, ignoreUndefined: true });
}

/** A `pack` for one large value after another. It writes each over the last, so use the bytes before the next call. */
export function createReusingPacker(): typeof pack {
  const encoder = new Encoder({ extensionCodec, ignoreUndefined: true });
  return (value) => encoder.encodeSharedRef(value);
}

export function unpack<T>(bytes: Uint8Array): T {
  return decode(bytes, { extensionCodec }) as T;
}
