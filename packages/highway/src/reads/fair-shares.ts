/** Names who is asking, from the widest group to the narrowest, such as a computer and then one of its connections. */
export type Owner = readonly unknown[];

/** Something that takes a share of the line. Its rates are in bytes per millisecond. */
export interface Consumer {
  /** The rate that it would use if it had the line to itself. */
  readonly demand: number;
  /** It gets the best share that any of these owners gives it. With no owner, it gets a share of its own. */
  readonly owners: Iterable<Owner>;
  /** The most that it may use of a full line. This is above `demand` if it gets all that it asks for. */
  allowance: number;
}

class Account {
  demand = 0;
  readonly below = new Map<unknown, Account>();

  constructor(readonly consumer?: Consumer) {}
}

/**
 * Sets each allowance by max-min fairness, first between the widest groups and then within each. Whoever asks for
 * less than an equal share gets it all, and the others get equal shares of the rest.
 */
export function shareLine(capacity: number, consumers: Iterable<Consumer>): void {
  const line = new Account();
  for (const consumer of consumers) {
    consumer.allowance = 0;
    const owners = [...consumer.owners];
    for (const owner of owners.length > 0 ? owners : [[]]) {
      let account = line;
      for (const name of [...owner, consumer]) {
        const next = account.below.get(name) ?? new Account(name === consumer ? consumer : undefined);
        account.below.set(name, next);
        next.demand += consumer.demand / Math.max(1, owners.length);
        account = next;
      }
    }
  }
  divide(capacity, line);
}

function divide(capacity: number, { consumer, below }: Account): void {
  if (consumer) consumer.allowance = Math.max(consumer.allowance, capacity);
  const accounts = [...below.values()].sort((a, b) => a.demand - b.demand);
  const modest = countModest(capacity / 2, accounts);
  let left = capacity;
  let equalShare = capacity;
  for (const [index, { demand }] of accounts.entries()) {
    equalShare = left / (accounts.length - index);
    left -= index < modest ? demand : Math.min(demand, equalShare);
  }
  for (const [index, account] of accounts.entries()) {
    divide(index < modest ? Math.max(equalShare, capacity / 2) : equalShare, account);
  }
}

/**
 * Counts the smallest accounts that fit in `reserve`, where each must fit along with all that ask for up to twice as
 * much. They are served in full, so that a greedy client cannot shrink their shares by posing as many clients.
 */
function countModest(reserve: number, ascending: readonly Account[]): number {
  let counted = 0;
  let sum = 0;
  for (const [index, { demand }] of ascending.entries()) {
    for (let next = ascending[counted]; next && next.demand <= 2 * demand; next = ascending[++counted]) {
      sum += next.demand;
    }
    if (sum > reserve) return index;
  }
  return ascending.length;
}
