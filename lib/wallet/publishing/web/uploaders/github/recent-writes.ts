// Just after a write, a read of a branch can still show the commit before it. What is noted here
// matters for seconds, which is less than an idle worker lives, so it is not stored.

/** After this, a branch that shows an earlier commit has been put back to it. */
const LAG_MS = 60_000;
const PAUSES_MS = [250, 500, 1000];

interface Write {
  /** The heads that the branch has left. `undefined` stands for an empty repository. */
  former: (string | undefined)[];
  /** Absent where the write was someone else's, or its answer was lost. */
  head: string | undefined;
  at: number;
}

/** By the wallet's way out to the network, since an uploader lasts for one attempt only. */
const writesThrough = new WeakMap<object, Map<string, Write>>();

/** One wallet's latest writes to one branch. */
export class RecentWrites {
  private readonly writes: Map<string, Write>;

  constructor(
    connection: object,
    private readonly branch: string,
  ) {
    this.writes = writesThrough.get(connection) ?? new Map<string, Write>();
    writesThrough.set(connection, this.writes);
  }

  /** The branch has gone from `parent` to `head`. Without a `head`, it may have gone anywhere. */
  note(parent: string | undefined, head?: string): void {
    const former = [...(this.latest()?.former ?? []), parent];
    this.writes.set(this.branch, { former, head, at: performance.now() });
  }

  /** The branch's head, given a way to read it that may lag. */
  async head(read: () => Promise<string | undefined>): Promise<string | undefined> {
    let shown = await read();
    const write = this.latest();
    if (!write?.former.includes(shown)) return shown;
    if (write.head !== undefined) return write.head;
    for (const pause of PAUSES_MS) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      shown = await read();
      if (!write.former.includes(shown)) return shown;
    }
    // It has not moved after all, and the next read need not wait.
    if (this.latest() === write) this.writes.delete(this.branch);
    return shown;
  }

  private latest(): Write | undefined {
    const write = this.writes.get(this.branch);
    return write && performance.now() - write.at < LAG_MS ? write : undefined;
  }
}
