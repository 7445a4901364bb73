// Admitting someone, removing them and leaving, as the plain edits that they come to.
import { LogbookError } from '../../data/error';
import { listed, printable } from '../../data/printable';
import { didKeyOf } from '../../did/address/did-key';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import type { Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { capabilitiesOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import { RIGHTS, rightsInWords, type Right } from '../../protocol/rights';
import { requireHead } from '../../resolver/history/history';
import type { Identity } from '../identities/identity';
import { nameOfPerson, ownPeopleOf } from '../identities/own-people';
import { JOINER_PREFIX, rightsOf, updateKeysOf, type Person } from '../identities/people';
import { versionsUpTo } from '../identities/stored-log';
import { nextSigners } from '../keys/held-keys';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { readJoinRequest, unusedJoinKeys, wereEverUsed, type JoinRequest } from './join-request';

/** What a change does about people. Its words come first in the review. */
export interface PeopleChange {
  edits: Edit[];
  sentences: string[];
  cautions: string[];
}

const HOST_REMINDER =
  "The log cannot take away the host's password or token. If they have it, change it, or they can still replace the DID's files.";

export async function peopleChangeOf(
  wallet: Wallet,
  identity: Identity,
  edits: Edit[],
): Promise<PeopleChange> {
  const edit = edits.find(({ type }) => ['admit', 'removePerson', 'leave'].includes(type));
  if (!edit) return { edits, sentences: [], cautions: [] };
  // The log tells people apart only while an entry does one such thing.
  if (edits.length > 1)
    throw invalid(
      'Adding someone, removing someone or leaving is a change of its own. Make the other edits separately.',
    );
  if (!capabilitiesOf(identity.head.version).people)
    throw new LogbookError(
      'unsupported_feature',
      'Only a did:webvh 1.0 or did:webplus DID can be shared with a colleague.',
    );
  const keyring = await Keyring.open(wallet);
  const ownIds = ownPeopleOf(identity, keyring);
  if (edit.type === 'admit')
    return admission(identity, edit, keyring, await versionsUpTo(wallet, identity.head.version));
  if (edit.type === 'removePerson') return removal(identity, edit, ownIds);
  return leaving(identity, ownIds, edit.type === 'leave' && edit.keepsSignatures);
}

export async function requireFreshRequest(
  request: string,
  versions: Version[],
): Promise<JoinRequest> {
  const read = await readJoinRequest(request);
  // It may have been made before a move.
  if (!versions.some(({ document }) => document.id === read.did))
    throw new LogbookError(
      'did_mismatch',
      `This request is for ${printable(read.did)}, and this DID is ${requireHead({ versions, warnings: [] }).document.id}.`,
    );
  if (!wereEverUsed(Object.values(read.keys), versions)) return read;
  throw invalid(
    'This request has been used already. If they are to join again, they must make a new one.',
  );
}

async function admission(
  { head: { version } }: Identity,
  { request, name: typed, rights }: Extract<Edit, { type: 'admit' }>,
  keyring: Keyring,
  versions: Version[],
): Promise<PeopleChange> {
  const { keys, code } = await requireFreshRequest(request, versions);
  if (rights.length === 0) throw invalid('Choose at least one thing that they may do.');
  const [name, policy] = [printable(typed), version.control.witnessPolicy];
  const may = (right: Right): boolean => rights.includes(right);
  const documentKey = (publicKey: string, use: Relationship): Edit => ({
    type: 'addOutsideKey',
    publicKey,
    relationships: [use],
    name: JOINER_PREFIX + publicKey.slice(-8),
  });
  // Alone as its witness, they would approve their own changes.
  const needsSecond = may('change') && may('witness');
  const needsBoth = needsSecond && !policy;
  const others = needsBoth
    ? [didKeyOf(unusedJoinKeys(keyring, versions).witness.publicKey)]
    : (policy?.witnesses ?? []);
  const witnessed = {
    threshold: Math.max(needsSecond ? 2 : 1, policy?.threshold ?? 1),
    witnesses: [...others, didKeyOf(keys.witness)],
  };
  const giving: Record<Right, Edit> = {
    change: { type: 'addUpdateKey', publicKey: keys.update },
    documents: documentKey(keys.documents, 'assertionMethod'),
    signIn: documentKey(keys.signIn, 'authentication'),
    witness: { type: 'setWitnesses', policy: witnessed },
  };
  const isAlone = may('change') && version.control.threshold === 1 && !policy && !may('witness');
  const remedy = capabilitiesOf(version).witnesses
    ? 'go back and let them witness too'
    : 'afterwards set how many must sign, under Manage';
  return {
    edits: RIGHTS.filter(may).map((right) => giving[right]),
    sentences: [`Lets ${name} ${rightsInWords(rights)}`],
    cautions: [
      `Sign only if ${name} sees the code ${code}. Ask by another way than the request came, such as by phone.`,
      ...(isAlone
        ? [
            `${name} can then change everything alone, and can remove you. To have each change need a second person's approval, ${remedy}.`,
          ]
        : []),
      ...(needsBoth
        ? ['Each change, this one too, then needs the approval of both of you, under Witness.']
        : []),
      ...(may('documents') || may('signIn')
        ? [`Whatever ${name} signs, or does after signing in, counts as done by this DID.`]
        : []),
    ],
  };
}

function removal(
  identity: Identity,
  { person: id, keepsSignatures }: Extract<Edit, { type: 'removePerson' }>,
  ownIds: string[],
): PeopleChange {
  const { version, past } = identity.head;
  const person = past.people.find((each) => each.id === id && !ownIds.includes(id));
  const edits = person && [
    ...updateKeysOf(person.signer, version).map((key): Edit => ({ type: 'removeUpdateKey', key })),
    ...editsWithout([person], version, keepsSignatures),
  ];
  if (!person || !edits?.length) throw invalid('They have nothing left that this would take away.');
  const name = nameOfPerson(identity, id);
  return {
    edits,
    sentences: [`Removes ${name}`],
    cautions: [
      ...keptKeyCautions([person], version, keepsSignatures, name),
      ...(rightsOf(person, version).join() === 'witness' ? [] : [HOST_REMINDER]),
    ],
  };
}

function leaving(identity: Identity, ownIds: string[], keepsSignatures: boolean): PeopleChange {
  const { version, past } = identity.head;
  const own = past.people.filter(({ id }) => ownIds.includes(id));
  const staying = past.people.filter(
    (person) => !own.includes(person) && person.signer !== null && !person.isSuspect,
  );
  if (staying.length === 0)
    throw invalid(
      'You are the last who can change this DID, so nobody could after you. To hand it over, add that person first. To end it, deactivate it.',
    );
  if (version.control.threshold === null)
    throw invalid(
      'The update rules are nested or weighted. Set a plain number of keys that must sign first.',
    );
  const names = listed(staying.map(({ id }) => nameOfPerson(identity, id)));
  return {
    edits: [{ type: 'leave', keepsSignatures }, ...editsWithout(own, version, keepsSignatures)],
    sentences: [`Takes you out, and leaves the DID to ${names}`],
    cautions: [
      'Once this is published, you cannot change this DID or sign in as it, and your recovery phrase does not bring that back.',
      ...(staying.some(({ hasSigned }) => hasSigned)
        ? []
        : [
            'Nobody who stays has signed an entry yet. If their key is lost, the DID can never change again, so let them make a change first.',
          ]),
      ...keptKeyCautions(own, version, keepsSignatures, 'you'),
    ],
  };
}

/** Takes out their keys in the document and their witnesses, and asks no more signatures than can then be had. */
function editsWithout(people: Person[], version: Version, keepsSignatures: boolean): Edit[] {
  const { document, control } = version;
  const edits = distinctKeysOf(document)
    .filter(({ publicKey = '' }) => people.some((person) => person.keys.includes(publicKey)))
    .flatMap(({ id, relationships }): Edit[] => {
      if (!keepsSignatures || !relationships.includes('assertionMethod'))
        return [{ type: 'removeKey', id }];
      return relationships.length > 1
        ? [{ type: 'setRelationships', id, relationships: ['assertionMethod'] }]
        : [];
    });
  const signers = nextSigners(version).length - people.filter(({ signer }) => signer).length;
  if (signers > 0 && (control.threshold ?? 0) > signers)
    edits.push({ type: 'setThreshold', threshold: signers });
  const { threshold = 0, witnesses: had = [] } = control.witnessPolicy ?? {};
  const witnesses = had.filter((did) => !people.some(({ witness }) => witness === did));
  if (witnesses.length === had.length) return edits;
  const policy =
    witnesses.length > 0 ? { threshold: Math.min(threshold, witnesses.length), witnesses } : null;
  return [...edits, { type: 'setWitnesses', policy }];
}

function keptKeyCautions(
  people: Person[],
  version: Version,
  keepsSignatures: boolean,
  name: string,
): string[] {
  return keepsSignatures && people.some((person) => rightsOf(person, version).includes('documents'))
    ? [
        `What was signed by ${name} stays valid. A verifier cannot tell it from what is signed later, so that key can still sign documents as this DID until it is revoked.`,
      ]
    : [];
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_change', message);
}
