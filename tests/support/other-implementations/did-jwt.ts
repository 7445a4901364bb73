// A did:web as other tools write it, and tokens that did-jwt signs and verifies for it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { getResolver } from 'web-did-resolver';
import { createJWT, ES256KSigner, verifyJWT } from 'did-jwt';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { Resolver } from 'did-resolver';

const secret = new Uint8Array(32).fill(7);

export function didWebDocument(did) {
  const publicKeyHex = Buffer.from(secp256k1.getPublicKey(secret)).toString('hex');
  return {
    '@context': ['https://www.w3.org/ns/did/v1', { '@base': did }],
    id: did,
    verificationMethod: [
      { id: '#sig', type: 'EcdsaSecp256k1VerificationKey2019', controller: did, publicKeyHex },
    ],
    authentication: ['#sig'],
    assertionMethod: ['#sig'],
    service: [
      {
        id: `${did}#hub`,
        type: 'IdentityHub',
        serviceEndpoint: { instances: ['https://hub.example'] },
      },
    ],
  };
}

export const oldTokenOf = (issuer) =>
  createJWT({ note: 'from before' }, { issuer, signer: ES256KSigner(secret) }, { alg: 'ES256K' });

/** Gives the token's issuer. `served` takes a host and a path, and gives that file. */
export async function issuerByDidJwt(token, served) {
  const agent = https.globalAgent;
  const server = createServer(async ({ headers, url }, response) => {
    const file = await served(`${headers.host.replace(/:\d+$/, '')}${url}`);
    response.writeHead(file === undefined ? 404 : 200).end(file);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // web-did-resolver takes no fetch, so Node's agent leads all its requests to that server.
  https.globalAgent = Object.assign(new https.Agent(), {
    createConnection: () => connect(server.address().port, '127.0.0.1'),
  });
  try {
    const resolver = new Resolver(getResolver());
    return (await verifyJWT(token, { resolver, proofPurpose: 'assertionMethod' })).issuer;
  } finally {
    https.globalAgent = agent;
    server.close();
  }
}
