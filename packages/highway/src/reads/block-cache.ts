import type { BlockData } from "./item.js";
import { covers, type Span } from "./planner.js";

/** The most blocks that one station caches. A block has up to 244 bytes. */
const MAX_BLOCKS = 1024;

/** Keeps the latest replies of one station. */
export class BlockCache {
  /** This rises at each `clear`, so that a reply to a command that was sent before it is not stored. */
  epoch = 0;
  /** The blocks of each area, newest first. The area that was stored to longest ago comes first. */
  private readonly areas = new Map<string, BlockData[]>();
  private size = 0;

  find(areaKey: string, span: Span, maxAgeMs: number): BlockData | undefined {
    const block = this.areas.get(areaKey)?.find((candidate) => covers(candidate, span));
    return block && performance.now() - block.receivedAt < maxAgeMs ? block : undefined;
  }

  store(areaKey: string, block: BlockData): void {
    const before = this.areas.get(areaKey) ?? [];
    const blocks = [block, ...before.filter((older) => !covers(block, older))];
    this.areas.delete(areaKey);
    this.areas.set(areaKey, blocks);
    this.size += blocks.length - before.length;
    if (this.size > MAX_BLOCKS) this.dropOldest();
  }

  /** Forgets these words. After a failed read, their earlier values must not be offered as good. */
  drop(areaKey: string, { start, end }: Span): void {
    const before = this.areas.get(areaKey) ?? [];
    const blocks = before.filter((block) => block.end <= start || end <= block.start);
    this.size += blocks.length - before.length;
    if (blocks.length > 0) this.areas.set(areaKey, blocks);
    else this.areas.delete(areaKey);
  }

  clear(): void {
    this.epoch++;
    this.areas.clear();
    this.size = 0;
  }

  private dropOldest(): void {
    const [[areaKey, blocks] = ["", []]] = this.areas;
    blocks.pop();
    this.size--;
    if (blocks.length === 0) this.areas.delete(areaKey);
  }
}
