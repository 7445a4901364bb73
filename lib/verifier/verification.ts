// The one judgement that the library, the command line and the screens all use.
import { codedError, LogbookError, type Problem } from '../data/error';
import { asList, isJsonObject, isString, type JsonValue } from '../data/json';
import { issuerOf } from '../credentials/credential';
import { isTokenText, tokenIn } from '../credentials/forms';
import { judgeStatus, statusNotChecked } from './status/credential-status';
import { Judge, type Judging } from './signers/judge';
import { uncheckable } from './proof-check';
import { signedOf, type Signature, type Signed } from './signature';
import type { Roles } from './statement/signed-by';
import { signersOnNetwork } from './signers/signer-source';
import {
  FOR_ASSERTING,
  FOR_PRESENTING,
  judgeStatement,
  readStatement,
  type Judgement,
  type Statement,
} from './statement/statement';
import { listsOnNetwork, StatusLists, type ListSource } from './status/status-lists';
import { periodOfCredential } from './validity';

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
    private readonly judge: Judge,
    lists?: ListSource,
  ) {
    this.lists = lists && new StatusLists(lists, judge.asOfNow());
  }

  static of(judging: Judging): Verification {
    const lists = judging.checkStatus === false ? undefined : listsOnNetwork(judging);
    return new Verification(new Judge(signersOnNetwork(judging), judging.at), lists);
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
    for (const [index, item] of items.entries()) {
      const within = (message: string): string => `Credential ${index + 1}: ${message}`;
      const held = await this.held(item, outer, depth).catch((cause: unknown) => {
        const { code, message } = codedError(cause);
        throw new LogbookError(code, within(message), { cause });
      });
      warnings.push(...held.warnings.map((each) => ({ ...each, message: within(each.message) })));
    }
    return { ...outer, warnings };
  }

  /** A statement and its status, but not the credentials that it holds. */
  async outer(statement: Statement, roles: Roles): Promise<Verified> {
    return this.withStatus(statement, await judgeStatement(statement, roles, this.judge));
  }

  /** One item of a presentation. `presenter` is absent if the presentation's own proof failed. */
  async held(item: JsonValue, presenter: Signed | undefined, depth = 1): Promise<Verified> {
    if (++this.heldCount > MAX_CREDENTIALS) throw tooMany();
    const isReadable = isJsonObject(item) || (isString(item) && isTokenText(item));
    const statement = isReadable ? readStatement(item) : undefined;
    if (!statement || !(hasCredential(statement) || statement.presentations.length > 0))
      throw uncheckable('It is not a credential in a form that Logbook reads.');

    const { content, token, presentations } = statement;
    const isUnsigned = !token && content.proof === undefined && presentations.length === 0;
    if (isUnsigned && presenter && issuerOf(content) === presenter.did) {
      // VCDM 2.0 lets a presentation's proof secure the holder's own claims.
      const dates = this.judge.requireCurrent('The credential', periodOfCredential(content));
      const main = { ...presenter, warnings: [] };
      return this.withStatus(statement, { main, all: [main], warnings: [SELF_ASSERTED, ...dates] });
    }
    const roles = hasCredential(statement) ? FOR_ASSERTING : FOR_PRESENTING;
    return this.whole(statement, roles, depth + 1);
  }

  private async withStatus(statement: Statement, judgement: Judgement): Promise<Verified> {
    const { main, all } = judgement;
    const signed = signedOf(main, all);
    const warnings = [...signed.warnings, ...judgement.warnings, ...caveatsOf(statement)];
    for (const credential of statement.credentials)
      warnings.push(...(await judgeStatus(credential, main.did, this.lists)));
    return { ...signed, warnings, signatures: all };
  }
}

export function heldIn({ presentations }: Statement): JsonValue[] {
  return presentations.flatMap(({ verifiableCredential }) => asList(verifiableCredential));
}

/** An SD-JWT VC has a `vct`, and none of the data model's members. */
export function hasCredential({ credentials, content, token }: Statement): boolean {
  return credentials.length > 0 || (token !== undefined && isString(content.vct));
}

/** What a reader might take for checked, and is not. */
function* caveatsOf({ content, token, credentials, presentations }: Statement): Generator<Problem> {
  const { status, vct } = content;
  if (token && isJsonObject(status) && (vct !== undefined || 'status_list' in status))
    yield statusNotChecked(": Logbook does not read a token's status claim");

  const parts = [content, content.vc, content.vp].filter(isJsonObject);
  if (parts.some((part) => 'credentialStatus' in part && !credentials.includes(part)))
    yield statusNotChecked(': its type is not VerifiableCredential');
  const hasOthers =
    parts.some((part) => 'verifiableCredential' in part && !presentations.includes(part)) ||
    [content.vc, content.vp].some((part) => part !== undefined && !isJsonObject(part)) ||
    (!token && parts.length > 1);
  if (hasOthers || tokenIn(content) !== undefined) {
    const message = 'This is no presentation, so the credentials inside it were not checked.';
    yield { code: 'contents_not_checked', message };
  }
}

function tooMany(): LogbookError {
  return new LogbookError(
    'too_large',
    `Only ${MAX_CREDENTIALS} credentials are checked at a time.`,
  );
}
