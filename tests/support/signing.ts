export const CREDENTIAL = {
  '@context': ['https://www.w3.org/ns/credentials/v2'],
  type: ['VerifiableCredential', 'MembershipCredential'],
  validFrom: '2025-06-01T00:00:00Z',
  credentialSubject: { id: 'did:example:bob', memberOf: { name: 'Chess club' } },
};

/** Signs as the Sign screen does. */
export async function signAs(wallet, identityId, content = CREDENTIAL, options = {}) {
  const asked = { file: JSON.stringify(content), form: 'jwt', ...options };
  const { choices } = await wallet.call('sign.preview', asked);
  const choice = choices.find(({ identity }) => identity.id === identityId);
  if (choice.obstacle) throw new Error(choice.obstacle);
  const text = await wallet.call('sign.make', {
    ...asked,
    identityId,
    keyId: choice.key.id,
    danger: choice.danger,
  });
  return asked.form === 'jwt' ? text : JSON.parse(text);
}
