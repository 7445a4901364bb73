import { ApprovalWindow } from '@/components/pages/approval/approval-window';
import { mount } from '@/components/pages/mount';

mount(<ApprovalWindow />);
