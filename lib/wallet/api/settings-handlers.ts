import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import type { DidMethod } from '../../did/method/method';
import { methodOfDid, METHODS } from '../../methods/registry';
import type { MethodView, SettingsResults } from '../../protocol/api/settings';
import { requireAllowedUrl } from '../../network/exchange';
import { changeSettings, readSettings } from '../storage/settings';
import type { Handlers } from './handlers';

export const settingsHandlers: Handlers<keyof SettingsResults> = {
  'methods.list': () => METHODS.filter(({ writer }) => writer).flatMap(choicesOf),

  async 'network.get'(wallet) {
    const { sidetreeNode, sidetreeMethod, gateway } = await readSettings(wallet);
    return { sidetreeNode, sidetreeMethod, gateway };
  },

  'network.set': (wallet, settings) =>
    wallet.exclusive(async () => {
      for (const url of [settings.sidetreeNode, settings.gateway])
        if (url !== '') requireAllowedUrl(url, true);
      if (!methodOfDid(`did:${settings.sidetreeMethod}:${'EiA'.padEnd(46, 'A')}`)?.networkOf) {
        throw new LogbookError(
          'invalid_request',
          `${quote(settings.sidetreeMethod)} cannot be the name of a Sidetree method. Write it like ion or ion:test.`,
        );
      }
      await wallet.records.commit([await changeSettings(wallet, settings)]);
    }),
};

function choicesOf(method: DidMethod): MethodView[] {
  const { format, isEarlier, profiles = [] } = method;
  return [
    { format, isEarlier, about: method.about, capabilities: method.capabilities },
    ...profiles
      .filter(({ isOptional }) => isOptional)
      .map(({ id, name, about, capabilities }) => ({
        format,
        isEarlier,
        about,
        capabilities,
        profile: { id, name },
      })),
  ];
}
