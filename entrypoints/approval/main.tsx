import { ApprovalWindow } from '@/components/approval/approval-window';
import { mount } from '@/components/mount';

mount(<ApprovalWindow />);
