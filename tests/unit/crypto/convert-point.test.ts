import { p256, p384 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { concatBytes, numberToBytesBE } from '@noble/curves/utils.js';
import { describe, expect, test } from 'vitest';
import { engine as inBrowsers } from '../../../lib/crypto/engine.browser';
import { engine as inNode } from '../../../lib/crypto/engine.node';

describe.each(Object.entries({ 'P-256': p256, 'P-384': p384, secp256k1 }))('%s', (name, curve) => {
  const { BASE, Fp } = curve.Point;
  const [short, long] = [BASE.toBytes(true), BASE.toBytes(false)];

  test.each([inNode, inBrowsers])('a point converts both ways in engine %#', (engine) => {
    expect(engine.convertPoint(name, long, 'compressed')).toEqual(short);
    expect(engine.convertPoint(name, short, 'uncompressed')).toEqual(long);
  });

  test('the engines agree on odd points', () => {
    const field = (value) => numberToBytesBE(value, Fp.BYTES);
    const small = [0n, 1n, 2n, 3n, 4n, 5n, 6n];
    const bodies = [
      new Uint8Array(),
      short.slice(1),
      long.slice(1),
      long.slice(1, -1),
      concatBytes(long.slice(1), Uint8Array.of(0)),
      concatBytes(short.slice(1), field(1n)),
      concatBytes(field(0n), field(0n)),
      ...small.flatMap((x) => [field(x), field(x + Fp.ORDER)]),
    ];
    const points = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((prefix) =>
      bodies.map((body) => concatBytes(Uint8Array.of(prefix), body)),
    );
    for (const form of ['compressed', 'uncompressed'])
      for (const point of [new Uint8Array(), ...points])
        expect(inNode.convertPoint(name, point, form)).toEqual(
          inBrowsers.convertPoint(name, point, form),
        );
  });
});
