import type { Bench } from "../bench.js";
import { inTurn, median, timed } from "../measure.js";
import { FIRST_FILE, FIRST_STATION, itemOf, series, wordsAt } from "../plant.js";
import { type Row, seconds } from "../report.js";

const WORDS = 100;
const MERGED_ROUNDS = 5;
const TARGET_COMMANDS = 3;
const RANGE = { station: FIRST_STATION, file: FIRST_FILE, word: 0, count: WORDS };
const wordAt = (word: number) => itemOf("line1", { ...RANGE, word, count: 1 });

/** Adjacent words, an item each, which are verified and then committed with a bit. */
export async function recipe(bench: Bench): Promise<Row[]> {
  const { client, lines } = await bench.start({ line1: {} });
  const commandsSoFar = async (): Promise<number> => (await lines.call("traffic", "line1")).commands;
  const ready = { ...wordAt(WORDS), address: `${wordAt(WORDS).address}/0` };

  async function send(round: number, merge: boolean): Promise<{ ms: number; commands: number }> {
    const values = wordsAt(round * WORDS, WORDS);
    const items = values.map((value, word) => ({ ...wordAt(word), value }));
    await client.api.write({ ...ready, value: false });
    const before = await commandsSoFar();
    const ms = await timed(async () => {
      const commit = [{ ...ready, value: true }];
      const { answer } = await client.api.writeAll(items, { merge, verify: true, commit });
      bench.tally.expect([answer?.verified, answer?.committed], [true, true]);
    });
    const commands = (await commandsSoFar()) - before;
    client.check(await client.api.read(itemOf("line1", RANGE)), values);
    bench.tally.expect(await lines.call("valueAt", "line1", FIRST_STATION, ready.address), true);
    return { ms, commands };
  }

  const single = await send(0, false);
  const merged = await inTurn(series(MERGED_ROUNDS, 1), (round) => send(round, true));
  const commands = median(merged.map((each) => each.commands));
  return [
    {
      work: `A recipe of ${WORDS} adjacent words, merged, verified and committed`,
      measured: `${commands} commands, ${seconds(median(merged.map(({ ms }) => ms)))}`,
      baseline: `without \`merge\`: ${single.commands} commands, ${seconds(single.ms)}`,
      target: [`${TARGET_COMMANDS} commands`, commands <= TARGET_COMMANDS],
    },
  ];
}
