import { CloudUpload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { IS_POPUP, openInTab } from '../../store/route';
import { GitHubForm } from '../../pieces/publishing/github-form';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';

const LABEL = 'Publish to GitHub Pages';

export function GitHubButton(props: PublishingProps): ReactNode {
  // The popup would close, with all that was typed, when the user goes to make the token.
  if (IS_POPUP)
    return (
      <Button kind="primary" icon={CloudUpload} onClick={() => openInTab('did', props.identity.id)}>
        {LABEL}
      </Button>
    );
  return (
    <DialogButton kind="primary" icon={CloudUpload} label={LABEL}>
      {(close) => <GitHubForm {...props} onClose={close} />}
    </DialogButton>
  );
}
