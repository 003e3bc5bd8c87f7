/** Names a stream of random numbers. It is plain data, so a task on another thread can receive it. */
export type StreamKey = readonly [number, number];

/** MurmurHash3's finaliser: a one-to-one mix of 32 bits. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function absorb([first, second]: StreamKey, word: number): StreamKey {
  const mixed = mix((first + mix(second ^ word) + 0x9e3779b9) | 0);
  return [mixed, mix((second + mixed + 0x7f4a7c15) | 0)];
}

function absorbWhole(key: StreamKey, whole: number): StreamKey {
  return absorb(absorb(key, whole | 0), Math.floor(whole / 2 ** 32) | 0);
}

const rotate = (bits: number, by: number) => (bits << by) | (bits >>> (32 - by));

/** A seeded stream of random numbers: xoshiro128** (Blackman and Vigna, 2021). */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(readonly key: StreamKey) {
    this.state.set(absorb(key, 1));
    this.state.set(absorb(key, 2), 2);
  }

  static fromSeed(seed: number): Random {
    return new Random(absorbWhole([0, 0], seed));
  }

  /**
   * An independent stream that depends only on this one's key and the name, not on what has been drawn so far. Give
   * each purpose a word and each resample its index, and results will not depend on the order of the work. The same
   * name gives the same stream again.
   */
  fork(name: string | number): Random {
    if (typeof name === "number") return new Random(absorbWhole(this.key, name));
    let key = absorb(this.key, -1);
    for (let i = 0; i < name.length; i++) key = absorb(key, name.charCodeAt(i));
    return new Random(key);
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }

  /** Uniform on [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) / 2 ** 53;
  }

  /** A whole number from 0 to `count - 1`, each exactly as likely. `count` is from 1 to 2^32. */
  integer(count: number): number {
    if (!(count >= 1)) throw new RangeError(`There is no whole number from 0 to ${count - 1}.`);
    // Lemire's method: the high word of bits × count, drawn again in the rare cases that would favour some results.
    for (;;) {
      const bits = this.bits() >>> 0;
      const low = Math.imul(bits, count) >>> 0;
      if (low >= count || low >= 2 ** 32 % count) return ((bits * count - low) * 2 ** -32 + 0.5) >>> 0;
    }
  }

  /** Standard normal, by Box and Muller's method. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Puts the items in random order, in place, and returns them. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    // This is `integer` and `bits` written out on local numbers, which is three times as fast on a long list.
    const { state } = this;
    let a = state[0],
      b = state[1],
      c = state[2],
      d = state[3];
    for (let count = items.length; count > 1;) {
      const bits = Math.imul(rotate(Math.imul(b, 5), 7), 9) >>> 0;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotate(d, 11);
      const low = Math.imul(bits, count) >>> 0;
      if (low < count && low < 2 ** 32 % count) continue;
      const j = ((bits * count - low) * 2 ** -32 + 0.5) | 0;
      const item = items[--count];
      items[count] = items[j];
      items[j] = item;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
    return items;
  }

  /** The numbers from 0 to `count - 1` in random order. */
  permutation(count: number): Int32Array {
    return this.shuffle(range(count));
  }

  /** `size` different numbers from 0 to `count - 1` (all of them, if there are fewer), in random order. */
  sample(count: number, size: number): Int32Array {
    if (size * 8 > count) return this.permutation(count).slice(0, size);
    const chosen = new Set<number>();
    while (chosen.size < size) chosen.add(this.integer(count));
    return Int32Array.from(chosen);
  }
}

/** The numbers from 0 to `count - 1`. */
export function range(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}
