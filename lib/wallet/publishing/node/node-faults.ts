import type { LogbookError } from '../../../data/error';
import type { Fault } from '../../../protocol/api/publishing';

export const NOT_ANCHORED: Fault = {
  code: 'not_found',
  cause: 'The node does not show this DID yet. Its long form works all the same.',
  fix: 'Submit it, if you have not. Anchoring can take an hour.',
};

export const NODE_LAGS: Fault = {
  code: 'old_log',
  cause: 'The node shows an earlier state of this DID than the wallet has seen.',
  fix: 'Wait for it to catch up, or name another in Settings.',
};

export const TO_BE_OVERRIDDEN: Fault = {
  code: 'to_be_overridden',
  cause: 'The node shows a state that this wallet did not make.',
  fix: 'Submit the recovery, which overrides it.',
};

export function noNode(network: string): Fault {
  return {
    code: 'no_node',
    cause: `No node is set for did:${network}.`,
    fix: 'Name one in Settings. Logbook has no default, since none is known to be reliable.',
  };
}

export function nodeFault({ code, message }: LogbookError): Fault {
  return {
    code,
    cause: message,
    fix: "Check the node's address in Settings, and allow Logbook to reach it.",
  };
}

export function nodeIsBehind(shown: number, own: number): Fault {
  return {
    code: 'old_log',
    cause: `The node shows ${shown} of this DID's ${own} operations.`,
    fix: 'Wait for it to catch up, or submit the next one again.',
  };
}

export function nodeHasMovedOn(isWaiting: boolean): Fault {
  return {
    code: isWaiting ? 'history_forked' : 'host_ahead',
    cause: `The node shows a state that this wallet did not make${isWaiting ? ', so the waiting operation can no longer apply' : ''}.`,
    fix: 'Say whether that was you. If it was not, recover the DID.',
  };
}
