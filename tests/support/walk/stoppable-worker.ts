// A background worker that the browser may stop between any two writes.
import { LogbookError } from '../../../lib/data/error';

/** Once stopped, it stays so: work that it had begun never reaches the storage or a host. */
export class StoppableWorker {
  /** How many more writes it makes before it stops. */
  writesLeft = Infinity;
  hasStopped = false;

  constructor({ database, platform }) {
    this.guard(database, 'commit', { isWrite: true });
    this.guard(platform.sessionStore, 'set', { isWrite: true });
    this.guard(platform.sessionStore, 'remove', { isWrite: true });
    this.guard(platform, 'notify', { isWrite: true });
    this.guard(platform, 'fetch', { isWrite: false });
    this.guard(platform, 'showAlarms', { isWrite: false });
  }

  guard(owner, name, { isWrite }) {
    const act = owner[name].bind(owner);
    owner[name] = async (...values) => {
      if (isWrite && this.writesLeft-- === 0) this.hasStopped = true;
      if (this.hasStopped) throw new LogbookError('storage_failed', 'The worker has stopped.');
      return act(...values);
    };
  }
}
