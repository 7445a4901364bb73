import { isString } from '../../data/json';
import type { SigningResults } from '../../protocol/api/signing';
import { requireIdentity } from '../identities/identity';
import { checkBeforeSigning } from '../publishing/check-before-signing';
import { choicesFor, shownSignatory } from '../signing/choices';
import { sign } from '../signing/signatures';
import { readTypedContent } from '../signing/typed-content';
import { signingUsesOf } from '../signing/uses';
import type { Handlers } from './handlers';

export const signingHandlers: Handlers<keyof SigningResults> = {
  'sign.uses': async (wallet, { id }) => signingUsesOf(wallet, await requireIdentity(wallet, id)),

  async 'sign.preview'(wallet, params) {
    const request = readTypedContent(params, wallet.platform.now());
    return { content: request.content, choices: await choicesFor(wallet, request) };
  },

  async 'sign.make'(wallet, { identityId, keyId, danger, ...typed }) {
    const request = readTypedContent(typed, wallet.platform.now());
    const wasHostAsked = await checkBeforeSigning(wallet, identityId);
    return wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, identityId);
      const shown = { keyId, danger, wasHostAsked };
      const signatory = await shownSignatory(wallet, identity, request, shown);
      const signed = await sign(request, signatory, wallet.platform.now());

      return isString(signed) ? signed : JSON.stringify(signed, null, 2);
    });
  },
};
