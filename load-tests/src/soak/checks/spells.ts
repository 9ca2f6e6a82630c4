/** The least time between two looks at the gateway. */
export const LOOK_MS = 250;

interface Spell {
  readonly subject: string;
  readonly evidence: number;
  readonly limitMs: number;
  looks: number;
}

/**
 * Measures how long the gateway stands by a claim with no new evidence for it. Time is counted in looks, each of
 * which the gateway has to answer, so a stopped process or a busy machine does not count against it.
 */
export class Spells {
  private readonly current = new Map<string, Spell>();
  private readonly overlong = new Set<Spell>();

  /**
   * One look. `evidence` is undefined if the claim is not made, and changes when there is a new reason for it.
   * A look that does not count can end a spell, but does not lengthen it.
   */
  see(subject: string, evidence: number | undefined, limitMs: number, counts = true): void {
    const spell = this.current.get(subject);
    if (evidence === undefined) this.current.delete(subject);
    else if (!spell || !Object.is(spell.evidence, evidence))
      this.current.set(subject, { subject, evidence, limitMs, looks: 0 });
    else if (counts && ++spell.looks * LOOK_MS > limitMs) this.overlong.add(spell);
  }

  /** A new gateway process starts afresh. */
  restart(): void {
    this.current.clear();
  }

  *tooLong(): Iterable<string> {
    for (const { subject, looks, limitMs } of this.overlong)
      yield `${subject}, for ${looks * LOOK_MS} ms or more; the limit is ${limitMs} ms.`;
  }
}
