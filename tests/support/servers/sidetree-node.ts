// The Sidetree reference implementation's own handler and resolver, with anchoring done by hand.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';

const require = createRequire(import.meta.url);
const load = (path) => require(`@decentralized-identity/sidetree/dist/${path}`).default;
const quiet = () => {};

export function referenceNode(method = 'ion') {
  load('lib/common/Logger').initialize({ info: quiet, warn: quiet, error: quiet, debug: quiet });
  const [queue, store, processor] = [
    'tests/mocks/MockOperationQueue',
    'tests/mocks/MockOperationStore',
    'lib/core/versions/1.0/OperationProcessor',
  ].map((path) => new (load(path))());
  const resolver = new (load('lib/core/Resolver'))(
    { getOperationProcessor: () => processor },
    store,
  );
  const handler = new (load('lib/core/versions/1.0/RequestHandler'))(resolver, queue, method);
  const submissions = [];
  let transactionNumber = 0;

  async function answer(path, body) {
    if (body) submissions.push(String(body));
    const result = await (body
      ? handler.handleOperationRequest(Buffer.from(body))
      : handler.handleResolveRequest(path.replace('/identifiers/', '')));
    return {
      status: load('lib/common/Response').toHttpStatus(result.status),
      text: result.body ? JSON.stringify(result.body) : '',
    };
  }

  return {
    submissions,
    answer,
    async fetch(url, init = {}) {
      const { status, text } = await answer(new URL(url).pathname, init.body);
      return new Response(text, { status });
    },
    resolve: async (did) => JSON.parse((await answer(`/identifiers/${did}`)).text),
    /** Loses what is waiting, as a node that restarts can. */
    drop: () => queue.dequeue(100),
    async anchor() {
      for (const { operationBuffer } of await queue.dequeue(100)) {
        const { type, didUniqueSuffix } = await load('lib/core/versions/1.0/Operation').parse(
          operationBuffer,
        );
        transactionNumber++;
        await store.insertOrReplace([
          {
            type,
            didUniqueSuffix,
            operationBuffer,
            operationIndex: 0,
            transactionNumber,
            transactionTime: transactionNumber,
          },
        ]);
      }
    },
  };
}

/** Like the ION server, it sends no CORS headers. */
export async function startReferenceNode(method?) {
  const node = referenceNode(method);
  const server = createServer(async (request, response) => {
    const { status, text } = await node.answer(
      request.url,
      request.method === 'POST' ? await buffer(request) : undefined,
    );
    response.writeHead(status).end(text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    ...node,
    url: `http://node.localhost:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}
