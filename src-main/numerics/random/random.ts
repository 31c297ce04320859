import { hash } from 'node:crypto';

/**
 * A random stream that depends on a seed and a key alone: xoshiro128** (Blackman and Vigna), started from the
 * SHA-256 of the two. Stored runs are reproduced from these streams, so the algorithms here must not change.
 */
export class Random {
  readonly #seed: number;
  readonly #key: string;
  readonly #state = new Int32Array(4);
  #spareNormal = NaN;

  constructor(seed: number, key = '') {
    this.#seed = seed;
    this.#key = key;
    const digest = hash('sha256', `${seed}:${key}`, 'buffer');
    for (let i = 0; i < 4; i++) this.#state[i] = digest.readInt32LE(4 * i);
  }

  /** An independent stream, the same however much of this one has been used. */
  split(key: string | number): Random {
    return new Random(this.#seed, `${this.#key}/${key}`);
  }

  #nextBits(): number {
    const s = this.#state;
    const scrambled = Math.imul(s[1], 5);
    const result = Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result;
  }

  /** Strictly between 0 and 1, with 52 random bits. */
  uniform(): number {
    return ((this.#nextBits() >>> 6) * 2 ** 26 + (this.#nextBits() >>> 6) + 0.5) / 2 ** 52;
  }

  /** From 0 to `count` − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.#spareNormal = v * scale;
      return u * scale;
    }
  }

  normals(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.normal();
    return values;
  }

  /** With unit scale, by Marsaglia and Tsang (2000). */
  gamma(shape: number): number {
    if (!(shape > 0)) throw new RangeError(`The gamma distribution requires shape > 0; got shape=${shape}.`);
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < 0.5 * z * z + d - d * v + d * Math.log(v)) return d * v;
    }
  }

  chiSquare(degreesOfFreedom: number): number {
    return 2 * this.gamma(degreesOfFreedom / 2);
  }

  /** A copy in random order. */
  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}
