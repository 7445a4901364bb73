/** Why a passkey that was added no longer unlocks the wallet. */
export const WHY_STOPPED = {
  outdated: 'Your passkey stopped working when the password was changed.',
  damaged: "Your passkey stopped working, because the wallet's record of it is damaged.",
};
