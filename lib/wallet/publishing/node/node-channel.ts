import { ledgerOf } from '../../../did/method/method';
import { methodOf } from '../../../methods/registry';
import type { SiteFile } from '../../../protocol/api/publishing';
import type { Channel } from '../channel';
import { inspectNode } from './inspect-node';
import { historyFromNode, nodeFor } from './node-history';
import { markOperationShared, submitOperation, waitingOperations } from './submit';

/** For a DID whose operations go to a node. */
export const nodeChannel: Channel = {
  inspect: inspectNode,
  fetchHistory: historyFromNode,
  // A long form gives a first operation whether or not it was ever anchored.
  isPublished: ({ isTrusted = false }) => isTrusted,

  publish: (wallet, { id }) => submitOperation(wallet, id),

  async export(wallet, id) {
    const operations = await waitingOperations(wallet, id);
    for (const { number } of operations) await markOperationShared(wallet, id, number);
    return operations.map(({ number, payload }) => ({ ...fileFor(number), content: payload }));
  },

  async view(wallet, identity) {
    const { version } = identity.head;
    const node = await nodeFor(wallet, ledgerOf(methodOf(version)), version.document.id);
    const operations = await waitingOperations(wallet, identity.id);
    return {
      files: operations.map(({ number }) => fileFor(number)),

      unwantedUrls: [],

      uploads: node === undefined ? null : { url: node, username: '', protocol: 'registry' },
      defaultUploadUrl: '',
      suggestedRepositories: [],
    };
  },
};

function fileFor(number: number): Omit<SiteFile, 'content'> {
  return { path: [`operation-${number}.json`], url: '' };
}
