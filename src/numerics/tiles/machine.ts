// This thread's instance of the WebAssembly in src/simd, and its scratch memory.
import { SIMD_BASE64 } from "./binary.generated.js";

type Loop = (...args: number[]) => number;

type Loops = Record<
  | `${"measureTile" | "applyProfile" | "fillUnused" | "collectBetween" | "addWeightedSums"}${32 | 64}`
  | `${"addWeightedSums" | "addSubsetSums" | "addItemSums" | "sumSquares"}${64 | "Integer"}`
  | `${"addRows" | "transformSixteen"}${32 | 64}`
  | `${"accumulateRows" | "addItemSums"}${32 | 64}`
  | "addGroupSums"
  | "addNeighbourScores"
  | "gatherEntries"
  | "multiplySymmetric"
  | "sumGatheredProducts"
  | "sumWeightedGaps"
  | "addNeuronGradients"
  | "addPermutedProducts"
  | "addPulls"
  | "addQuadraticForms"
  | "addScaledVector"
  | "addSignedSums"
  | "addSteinShares"
  | "applyRelu"
  | "applySoftplus"
  | "clear"
  | "dotVectors"
  | "firstFreeByte"
  | "gaussianRow"
  | "largestCandidate"
  | "largestEntry"
  | "multiplyEntries"
  | "multiplyMatrices"
  | "narrowTile"
  | "rotateVectors"
  | "roundToIntegers"
  | "scaleEntries"
  | "scoreCandidates"
  | "steinTile"
  | "subtractShifts"
  | "sumRankProducts"
  | "transposeMatrix"
  | "weighFactors",
  Loop
>;

// Node's own types leave WebAssembly to the DOM's, which the engine must not see.
declare const WebAssembly: {
  Memory: new (limits: object) => { buffer: SharedArrayBuffer; grow(pages: number): void };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Loops };
};

const PAGE = 65536;
const CACHE_LINE = 64;

export class Machine {
  // Declared as shared only because views of a shared memory stay valid when it grows.
  private readonly memory = new WebAssembly.Memory({ initial: 16, maximum: 65536, shared: true });
  readonly loops = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(SIMD_BASE64, "base64")), {
    env: { memory: this.memory },
  }).exports;
  private free = this.loops.firstFreeByte();

  /** Zeroed memory, whose `byteOffset` is its address for the loops. */
  bytes(count: number): Uint8Array {
    const bytes = this.uncleared(count);
    // JavaScript's own fill is slow on shared memory.
    this.loops.clear(bytes.byteOffset, count);
    return bytes;
  }

  /** Memory that still holds whatever was there. */
  uncleared(count: number): Uint8Array {
    const start = Math.ceil(this.free / CACHE_LINE) * CACHE_LINE;
    this.free = start + count;
    const lacking = this.free - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE));
    return new Uint8Array(this.memory.buffer, start, count);
  }

  floats(count: number): Float64Array {
    return this.floatsAt(this.bytes(count * 8).byteOffset, count);
  }

  /** A view of memory that is already allocated. */
  floatsAt(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  integers(count: number): Int32Array {
    const { buffer, byteOffset } = this.bytes(count * 4);
    return new Int32Array(buffer, byteOffset, count);
  }

  /** Runs `work`, then takes back all that it allocated. */
  scoped<Value>(work: () => Value): Value {
    const free = this.free;
    try {
      return work();
    } finally {
      this.free = free;
    }
  }
}

let machine: Machine | undefined;

/** What `work` allocates lasts until it returns, so it must return copies, not views. */
export function withMachine<Value>(work: (machine: Machine) => Value): Value {
  const current = (machine ??= new Machine());
  return current.scoped(() => work(current));
}
