import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { installBridge } from '@/lib/page/bridge';

export default defineUnlistedScript({ globalName: false, main: installBridge });
