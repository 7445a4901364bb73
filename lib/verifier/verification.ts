// The one judgement that the library, the command line and the screens all use.
import { issuerOf } from '../credentials/credential';
import { isTokenText, tokenIn } from '../credentials/forms';
import { asItWasSigned } from '../crypto/data-integrity';
import { readDocumentProof } from '../crypto/document-proof';
import { codedError, LogbookError, type Problem } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { parseDidUrl } from '../did/address/did-url';
import { uncheckable } from './proof-check';
import { signedOf, type Checked, type Signature, type Signed } from './signature';
import { Judge, type Judging } from './signers/judge';
import { signersOnNetwork } from './signers/signer-source';
import {
  FOR_ASSERTING,
  FOR_PRESENTING,
  judgeStatement,
  type Judgement,
} from './statement/judge-statement';
import type { Roles } from './statement/signed-by';
import { heldIn, readStatement, type Statement } from './statement/statement';
import { judgeStatus } from './status/credential-status';
import { listsOnNetwork, StatusLists, type ListSource } from './status/status-lists';

/** In one verification, at all depths. Each may name other hosts to fetch from. */
export const MAX_CREDENTIALS = 64;
/** Presentations within each other, the outermost included. */
const MAX_PRESENTATION_DEPTH = 3;

const SELF_ASSERTED: Problem = {
  code: 'self_asserted',
  message: "It has no proof of its own. It is the holder's word, signed with the presentation.",
};

export interface Verified extends Signed {
  /** Of the outermost document or token. */
  signatures: Signature[];
}

export class Verification {
  private readonly lists: StatusLists | undefined;
  private heldCount = 0;

  /** Without `lists`, a credential's status gets a warning in place of a check. */
  constructor(
    readonly judge: Judge,
    lists?: ListSource,
  ) {
    this.lists = lists && new StatusLists(lists, judge.asOfNow());
  }

  /** `signingIn` is a DID that is refused if it has moved. */
  static of(judging: Judging, signingIn?: string): Verification {
    const lists = judging.checkStatus === false ? undefined : listsOnNetwork(judging);
    return new Verification(new Judge(signersOnNetwork(judging, signingIn), judging), lists);
  }

  /** A statement and all that it holds. */
  async whole(statement: Statement, roles = FOR_ASSERTING, depth = 1): Promise<Verified> {
    const items = heldIn(statement);
    if (items.length > 0 && depth > MAX_PRESENTATION_DEPTH) {
      const message = `Presentations are nested more than ${MAX_PRESENTATION_DEPTH} deep.`;
      throw new LogbookError('too_deep', message);
    }
    if (items.length > MAX_CREDENTIALS) throw tooMany();

    const outer = await this.outer(statement, roles);
    const warnings = [...outer.warnings];
    const credentials: Checked[] = [];
    for (const [index, item] of items.entries()) {
      const within = (message: string): string => `Credential ${index + 1}: ${message}`;
      const held = await this.held(item, outer, depth).catch((cause: unknown) => {
        const { code, message } = codedError(cause);
        throw new LogbookError(code, within(message), { cause });
      });
      warnings.push(...held.warnings.map((each) => ({ ...each, message: within(each.message) })));
      credentials.push(...(held.credentials ?? []));
    }
    return { ...outer, warnings, ...(credentials.length > 0 && { credentials }) };
  }

  /** A statement and its status, but not the credentials that it holds. */
  async outer(statement: Statement, roles: Roles): Promise<Verified> {
    return this.withStatus(statement, await judgeStatement(statement, roles, this.judge));
  }

  /**
   * One item of a presentation, with itself or what it holds in `credentials`. `presenter` is absent if
   * the presentation's own proof failed.
   */
  async held(item: JsonValue, presenter: Signed | undefined, depth = 1): Promise<Verified> {
    if (++this.heldCount > MAX_CREDENTIALS) throw tooMany();
    const isReadable = isJsonObject(item) || (isString(item) && isTokenText(item));
    const statement = isReadable ? readStatement(item) : undefined;
    if (!statement || statement.kind === 'other')
      throw uncheckable('It is not a credential in a form that Logbook reads.');
    if (statement.kind === 'presentation') {
      // A key that only signs in must not make credentials for others to carry.
      const roles = heldIn(statement).some(isUnsigned) ? FOR_ASSERTING : FOR_PRESENTING;
      return this.whole(statement, roles, depth + 1);
    }

    const { content, token } = statement;
    // VCDM 2.0 lets a presentation's proof secure the holder's own claims.
    const isOwn = presenter && isUnsigned(item) && issuerOf(content) === presenter.did;
    const enclosing = isOwn ? { ...presenter, warnings: [SELF_ASSERTED] } : undefined;
    const judgement = await judgeStatement(statement, FOR_ASSERTING, this.judge, enclosing);
    const verified = await this.withStatus(statement, judgement);
    const keyBinding = token?.keyBinding?.jwt.payload;
    const signed = token ? content : withoutAddedContexts(content, verified.did);
    return {
      ...verified,
      credentials: [{ issuer: verified.did, content: signed, ...(keyBinding && { keyBinding }) }],
    };
  }

  private async withStatus(statement: Statement, judgement: Judgement): Promise<Verified> {
    const { main, all } = judgement;
    const signed = signedOf(main, all);
    const warnings = [...signed.warnings, ...judgement.warnings];
    for (const part of statement.parts)
      warnings.push(...(await judgeStatus(part, main.did, this.lists)));
    return { ...signed, warnings: [...warnings, ...caveatsOf(statement)], signatures: all };
  }
}

function isUnsigned(item: JsonValue): boolean {
  return isJsonObject(item) && item.proof === undefined && tokenIn(item) === undefined;
}

/** The suites let anyone append contexts after signing, and those could redefine the issuer's terms. */
function withoutAddedContexts(document: JsonObject, issuer: string): JsonObject {
  const own = asList(document.proof)
    .map(readDocumentProof)
    .find(({ verificationMethod }) => parseDidUrl(verificationMethod).did === issuer);
  return own?.isRdf ? document : (asItWasSigned(document, own?.options['@context']) ?? document);
}

/** What a reader might take for checked, and is not. */
function caveatsOf({ kind, content, token, parts }: Statement): Problem[] {
  const hasOthers =
    (kind !== 'presentation' && parts.some((part) => 'verifiableCredential' in part)) ||
    [content.vc, content.vp].some((part) => part !== undefined && !(token && isJsonObject(part)));
  if (!hasOthers && tokenIn(content) === undefined) return [];
  const message = 'This is no presentation, so the credentials inside it were not checked.';
  return [{ code: 'contents_not_checked', message }];
}

function tooMany(): LogbookError {
  return new LogbookError(
    'too_large',
    `Only ${MAX_CREDENTIALS} credentials are checked at a time.`,
  );
}
